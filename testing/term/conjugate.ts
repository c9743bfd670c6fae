// Duality gaps rest on the conjugate, so it is held to Fenchel and Young's relations with the value.
import { ensure, ensureClose, type Checks } from '../failure.js';
import { dot, minus, norm, times, type Vector } from '../vectors.js';
import { SLACK, type Subject } from './subject.js';

const conjugateAt = ({ sandbox, term }: Subject, y: Vector): number =>
  sandbox.read('conjugate.value', term.conjugate!.value, y);

/** Points u with a subgradient y of f at each. */
function tangents(subject: Subject): { u: Vector; y: Vector }[] {
  if (subject.term.gradient) return subject.domain().map((u) => ({ u, y: subject.gradient(u) }));
  if (!subject.minimises || subject.inaccuracy > 0) return [];
  return subject.trials().map(({ x, step }) => {
    const u = subject.prox(x, step);
    return { u, y: times(1 / step, minus(x, u)) };
  });
}

function value(subject: Subject): void {
  if (!subject.term.conjugate) return;
  const pairs = tangents(subject);
  for (const { u, y } of subject.claims.convex ? pairs : []) {
    // Where x − u is all rounding, its direction says nothing.
    if (norm(y) > 0 && norm(y) < 1e-6 * norm(u)) continue;
    const pair = { 'f(u) + f*(y)': subject.value(u) + conjugateAt(subject, y), '⟨u, y⟩': dot(u, y) };
    const floor = 1 + norm(u) * norm(y);
    ensureClose(
      'the conjugate is wrong at a subgradient y of u',
      pair,
      { u, y },
      { tolerance: SLACK, floor },
    );
  }
  const duals = [...pairs.flatMap(({ y }) => [times(0.5, y), times(3, y)]), subject.draw(), subject.draw(9)];
  const points = subject.domain().map((u) => ({ u, at: subject.value(u) }));
  for (const y of duals) {
    const claimed = conjugateAt(subject, y);
    for (const { u, at } of points) {
      const least = dot(u, y) - at;
      const evidence = { 'f*(y)': claimed, '⟨u, y⟩ − f(u)': least, u, y };
      const slack = SLACK * (1 + Math.abs(at) + norm(u) * norm(y));
      ensure(claimed >= least - slack, 'the conjugate is below what it is the supremum of', evidence);
    }
  }
}

function scale(subject: Subject): void {
  const { term, sandbox } = subject;
  if (!term.conjugate?.scale) return;
  for (const y of [...tangents(subject).map(({ y }) => times(3, y)), ...subject.trials().map(({ x }) => x)]) {
    const factor = sandbox.read('conjugate.scale', term.conjugate.scale, y);
    const evidence = { scale: factor, y };
    ensure(factor >= 0 && factor <= 1, 'the scale must lie in [0, 1]', evidence);
    if (factor > 0)
      ensure(conjugateAt(subject, times(factor, y)) < Infinity, 'f*(scale·y) is Infinity', evidence);
    const larger = 1.001 * factor + 1e-3;
    if (larger <= 1)
      ensure(conjugateAt(subject, times(larger, y)) === Infinity, 'a larger scale would do', {
        larger,
        ...evidence,
      });
  }
}

function prox(subject: Subject): void {
  const { term, sandbox } = subject;
  const own = term.conjugate?.prox;
  if (!own || !subject.minimises) return;
  for (const { x: y, step } of subject.trials()) {
    const moreau = minus(y, times(step, subject.prox(times(1 / step, y), 1 / step)));
    const call = (out: Float64Array, input: Float64Array): void => own(out, input, step);
    for (const result of [
      sandbox.write('conjugate.prox', call, y),
      sandbox.writeInPlace('conjugate.prox', call, y),
    ]) {
      const pair = { 'conjugate.prox': result, "by Moreau's identity": moreau };
      ensureClose('the two proxes disagree', pair, { y, step }, { ...subject.agreement, floor: norm(y) });
    }
  }
}

export const conjugateChecks: Checks<Subject> = {
  'conjugate.value': value,
  'conjugate.scale': scale,
  'conjugate.prox': prox,
};
