// The abilities by which a term tells algorithms what it is made of.
import type { ElasticNetForm } from '../../core/contracts/term.js';
import { spaceOf } from '../../core/space.js';
import { ensure, ensureClose, type Checks } from '../failure.js';
import { distance, dot, listOf, minus, norm, plus, sum, times, zeros, type Vector } from '../vectors.js';
import { SLACK, Subject } from './subject.js';

/** The value is `formula`, inside the domain and outside it. */
function ensureFormula(subject: Subject, formula: (x: Vector) => number, more: Vector[] = []): void {
  for (const x of [...subject.domain(), ...subject.trials().map(({ x }) => x), ...more]) {
    const pair = { value: subject.value(x), 'by the declared form': formula(x) };
    ensureClose('the value is not that of the declared form', pair, { x }, { floor: 1e-3 });
  }
}

/** The function behind the operator of a composed term. */
export function outerOf({ sandbox, term }: Subject): Subject | undefined {
  return term.composed && new Subject(sandbox, term.composed.outer, term.composed.operator.range);
}

function composed(subject: Subject): void {
  const outer = outerOf(subject);
  if (!outer) return;
  const { apply, range } = subject.term.composed!.operator;
  ensureFormula(subject, (x) => {
    const image = subject.sandbox.write('apply', apply, x, range.size);
    if (!outer.claims.set || !outer.term.prox) return outer.value(image);
    // The product's own rounding may carry a point of the edge out of the set.
    const nearest = outer.prox(image, 1);
    return outer.value(distance(nearest, image) <= 1e-14 * norm(x) ? nearest : image);
  });
}

function centre({ term: { centre }, space: { size } }: Subject): void {
  const fits = !centre || (centre.length === size && centre.every(Number.isFinite));
  ensure(fits, 'the centre must be a finite point of the space', { centre, size });
}

function ball(subject: Subject): void {
  const { term, space } = subject;
  if (!term.ball) return;
  const { radius } = term.ball;
  const middle = term.centre ? Array.from(term.centre) : zeros(space.size);
  const direction = subject.draw();
  const near = [0.999, 1.001].map((part) => plus(middle, (part * radius) / norm(direction), direction));
  const edge = radius + SLACK * (radius + norm(middle));
  ensureFormula(subject, (x) => (distance(x, middle) <= edge ? 0 : Infinity), near);
}

function entryProx(subject: Subject): void {
  const { term, sandbox, width, entries } = subject;
  if (!term.entryProx || !term.prox) return;
  for (const { x, step } of subject.trials()) {
    const byEntry = listOf(entries, (index) =>
      sandbox.writeInPlace(
        'entryProx',
        (entry) => term.entryProx!(entry, step, index),
        x.slice(index * width, (index + 1) * width),
      ),
    );
    const pair = { entryProx: byEntry.flat(), prox: subject.prox(x, step) };
    ensureClose('entryProx disagrees with prox', pair, { x, step }, subject.agreement);
  }
}

function slice(subject: Subject): void {
  const { term, sandbox, space, width, entries } = subject;
  if (!term.slice || entries < 2) return;
  for (const cut of new Set([1, Math.ceil(entries / 2)])) {
    const parts = [
      [0, cut],
      [cut, entries],
    ].map(([start, end]) => ({
      part: new Subject(sandbox, term.slice!(start, end), spaceOf([end - start], { complex: space.complex })),
      of: (x: Vector) => x.slice(start * width, end * width),
    }));
    for (const { part } of parts) entryProx(part);
    if (term.value) ensureFormula(subject, (x) => sum(parts.map(({ part, of }) => part.value(of(x)))));
    for (const { x, step } of term.prox ? subject.trials() : []) {
      const pair = {
        slices: parts.flatMap(({ part, of }) => part.prox(of(x), step)),
        whole: subject.prox(x, step),
      };
      ensureClose(
        'the proxes of the slices are not that of the whole',
        pair,
        { cut, x, step },
        subject.agreement,
      );
    }
  }
}

const magnitudes = ({ entries, width }: Subject, x: Vector): Vector =>
  listOf(entries, (i) => norm(x.slice(i * width, (i + 1) * width)));

function ensureElasticNet(subject: Subject, form: ElasticNetForm | undefined): void {
  if (!form) return;
  const { thresholds, ridges, nonnegative } = form;
  ensureFormula(subject, (x) =>
    nonnegative && x.some((value) => value < 0)
      ? Infinity
      : sum(magnitudes(subject, x).map((size, i) => thresholds[i] * size + (ridges[i] * size ** 2) / 2)),
  );
}

function split(subject: Subject): void {
  const { term, sandbox, space } = subject;
  if (!term.split) return;
  const { weight, subgradient } = term.split;
  const convexPart = (x: Vector): number => weight * sum(magnitudes(subject, x)) - subject.value(x);
  for (const x of [zeros(space.size), ...subject.domain()]) {
    const slope = sandbox.write('split.subgradient', subgradient, x);
    const moves = [1, 1e-3].flatMap((reach) => [subject.draw(reach), times(reach, x), times(-reach, x)]);
    for (const y of moves.map((move) => plus(x, 1, move)).filter((y) => subject.value(y) < Infinity)) {
      const [at, tangent] = [convexPart(y), convexPart(x) + dot(slope, minus(y, x))];
      const complaint = 'P = weight·‖·‖₁ − f falls below the tangent of its subgradient at x';
      ensure(at >= tangent - SLACK * (1 + Math.abs(at)), complaint, { 'P(y)': at, tangent, x, y });
    }
  }
}

function pointwiseNorm(subject: Subject): void {
  const { term, space, width, entries } = subject;
  if (!term.pointwiseNorm) return;
  const positions = entries / space.shape[0];
  const normAt = (x: Vector, p: number): number =>
    norm(x.filter((_, i) => Math.floor(i / width) % positions === p));
  ensureFormula(subject, (x) => term.pointwiseNorm!.weight * sum(listOf(positions, (p) => normAt(x, p))));
}

export const structureChecks: Checks<Subject> = {
  composed,
  centre,
  ball,
  entryProx,
  slice,
  elasticNet: (subject) => ensureElasticNet(subject, subject.term.elasticNet),
  complexElasticNet: (subject) => ensureElasticNet(subject, subject.term.complexElasticNet),
  split,
  pointwiseNorm,
};
