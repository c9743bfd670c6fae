import { ensure, ensureClose, type Checks } from '../failure.js';
import { distance, dot, minus, mostStretched, norm, plus, times, zeros, type Vector } from '../vectors.js';
import { ensureFilled, type Subject } from './subject.js';

/** Rounding spoils short differences and a nearby kink spoils long ones, so the best of these counts. */
const SPANS = [1e-4, 1e-6, 1e-8];
const DIFFERENCES = { tolerance: 1e-5 };

/** Points of the domain with a direction along which they lie well inside it. */
function lines(subject: Subject): { x: Vector; direction: Vector }[] {
  const inside = subject
    .domain()
    .map((x) => ({ x: plus(x, 1e-2, subject.draw()), direction: subject.draw() }))
    .filter(({ x, direction }) =>
      [1e-2, -1e-2].every((span) => subject.value(plus(x, span, direction)) < Infinity),
    );
  ensure(inside.length > 0, 'f has a gradient, but no point was found inside its domain');
  return inside;
}

/** The central difference of `map` along a line that comes nearest to `claimed`. */
function rateOf(map: (x: Vector) => Vector, x: Vector, direction: Vector, claimed: Vector): Vector {
  const rates = SPANS.map((span) =>
    times(0.5 / span, minus(map(plus(x, span, direction)), map(plus(x, -span, direction)))),
  );
  return rates.reduce((best, rate) => (distance(rate, claimed) < distance(best, claimed) ? rate : best));
}

function gradient(subject: Subject): void {
  const { term, space } = subject;
  if (!term.gradient) return;
  ensure(term.value, 'a term with a gradient needs a value');
  for (const { x, direction } of lines(subject)) {
    const slope = subject.gradient(x);
    ensureFilled('gradient', slope, { x });
    const claimed = [dot(slope, direction)];
    const [rate] = rateOf((point) => [subject.value(point)], x, direction, claimed);
    ensureClose(
      'the gradient disagrees with differences of the value',
      { '⟨∇f(x), d⟩': claimed[0], difference: rate },
      { x, d: direction },
      { ...DIFFERENCES, floor: 0.1 * norm(slope) + 1e-4 * Math.abs(subject.value(x)) + 1e-9 },
    );
  }
  const origin = zeros(space.size);
  if (term.lipschitz) ensureFilled('gradient', subject.gradient(origin), { x: origin });
}

function lipschitz(subject: Subject): void {
  const { term, space } = subject;
  if (!term.lipschitz || !term.gradient) return;
  const declared = term.lipschitz();
  ensure(declared >= 0 && declared < Infinity, 'lipschitz() must be finite and ≥ 0', { declared });
  for (const x of [zeros(space.size), ...subject.domain().filter((_, index) => index % 3 === 0)]) {
    const slope = subject.gradient(x);
    for (const span of [1, 1e-3]) {
      const change = (direction: Vector): Vector => minus(subject.gradient(plus(x, span, direction)), slope);
      const direction = mostStretched(change, subject.draw(), 12);
      const seen = norm(change(direction)) / span;
      const slack = (1e-9 * (declared + norm(slope))) / span + Math.sqrt(subject.inaccuracy) * declared;
      ensure(seen <= declared + slack, 'the gradient changes faster than lipschitz() says', {
        declared,
        '‖∇f(y) − ∇f(x)‖/‖y − x‖': seen,
        x,
        y: plus(x, span, direction),
      });
    }
  }
}

/** `product` is what the term says that its Hessian at x does to a direction. */
function ensureHessian(subject: Subject, name: string, product: (x: Vector, d: Vector) => Vector): void {
  if (!subject.term.gradient) return;
  for (const { x, direction } of lines(subject)) {
    const claimed = product(x, direction);
    ensureClose(
      `${name} disagrees with differences of the gradient`,
      {
        'its product with d': claimed,
        difference: rateOf((u) => subject.gradient(u), x, direction, claimed),
      },
      { x, d: direction },
      { ...DIFFERENCES, floor: 1e-4 * norm(subject.gradient(x)) + 1e-9 },
    );
  }
}

function curvature(subject: Subject): void {
  const { term, sandbox } = subject;
  if (!term.curvature) return;
  ensureHessian(subject, 'curvature', (x, direction) =>
    sandbox.write('curvature', term.curvature!, x).map((entry, i) => entry * direction[i]),
  );
}

function hessian(subject: Subject): void {
  const { term, sandbox } = subject;
  if (!term.hessian) return;
  const { weight, operator, symmetric } = term.hessian;
  ensureHessian(subject, 'hessian', (_, direction) => {
    if (!operator) return times(weight, direction);
    const image = sandbox.write('apply', operator.apply, direction, operator.range.size);
    return times(
      weight,
      symmetric ? image : sandbox.write('adjoint', operator.adjoint, image, direction.length),
    );
  });
}

export const derivativeChecks: Checks<Subject> = { gradient, lipschitz, curvature, hessian };
