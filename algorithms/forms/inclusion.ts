// A problem as 0 ∈ A(x) + B(x).
import type { Estimate, Setting } from '../../core/contracts/algorithm.js';
import type { Context } from '../../core/contracts/context.js';
import type { Monotone, Term } from '../../core/contracts/term.js';
import { demand, unsuitable } from '../../core/needs.js';
import { builtIn } from '../../core/spec.js';
import { constraintSet, soleConstraint } from './constraint.js';
import { attractor, balancingPenalty, withScratch } from './scale.js';

/** One of the two operators, with the function whose subdifferential it is, if there is one. */
export interface Side extends Monotone {
  readonly term?: Term;
}

export interface InclusionForm {
  /** The side whose resolvent's output is the answer: the regularizer. */
  readonly easy: Side;
  /** The side that may have to be solved by iteration: the loss. */
  readonly hard: Side;
  report(x: Float64Array): Estimate;
  /** Writes the hard side's value at a start, as far as it can be known. */
  slopeAt(out: Float64Array, start: Setting['start']): void;
  /** The size of x that the data suggest, or 0. */
  typical(): number;
  /** A penalty 1/γ in the units of the data. */
  suggestPenalty(): number;
}

const sideOf = (term: Term): Side => ({
  term,
  resolvent: term.prox,
  apply: term.gradient,
  lipschitz: term.lipschitz,
});

/** `easy` says which operator of an inclusion [A, B] has that role; a lone operator is the hard one. */
export function inclusionForm(context: Context, { model, start }: Setting, easy: 0 | 1): InclusionForm {
  const zero = (): Side => sideOf(context.term(builtIn('zero')));
  if (model.form === 'inclusion') {
    const sides: readonly Side[] =
      model.inclusion.length === 1 ? [zero()].toSpliced(1 - easy, 0, model.inclusion[0]) : model.inclusion;
    const hard = sides[1 - easy];
    return {
      easy: sides[easy],
      hard,
      report: (x) => ({ x }),
      typical: () =>
        withScratch(context, ({ allocate, vector }) => {
          const value = allocate(model.space.size);
          hard.apply?.(value, allocate(value.length));
          return vector.norm(value) / (hard.lipschitz?.() || 1);
        }),
      slopeAt: (out, { x }) => void hard.apply?.(out, x!),
      suggestPenalty: () => hard.lipschitz?.() || sides[easy].lipschitz?.() || 1,
    };
  }
  const constraint = soleConstraint(model);
  const plain =
    model.form === 'composite' &&
    model.composite.length === 1 &&
    !model.smooth &&
    model.composite[0].operator.properties?.identity === 1;
  if (model.form === 'blocks' || (model.composite.length > 0 && !constraint && !plain)) {
    throw unsuitable(context, 'an inclusion, a problem f(x) + g(x), or min g(x) subject to ‖Ax − b‖ ≤ σ');
  }
  const set = constraint && constraintSet(context, constraint);
  const terms = [model.regularizer, set ?? model.smooth ?? model.composite[0]?.fn].map(
    (term) => term ?? zero().term!,
  );
  demand(context, terms[0], 'the regularizer', ['any-prox']);
  const probe = (scratch: Context): Float64Array => {
    const at = scratch.allocate(model.space.size);
    if (!attractor(at, terms[1], scratch)) attractor(at, terms[0], scratch);
    return at;
  };
  return {
    easy: sideOf(terms[0]),
    hard: sideOf(terms[1]),
    report: (x) => ({ x, multiplier: set?.multiplier }),
    slopeAt(out, { x, multiplier }) {
      if (multiplier) set?.multiplier.set(multiplier);
      if (constraint && multiplier) constraint.operator.adjoint(out, multiplier);
      else terms[1].gradient?.(out, x!);
    },
    typical: () => withScratch(context, (scratch) => scratch.vector.norm(probe(scratch))),
    suggestPenalty: () =>
      withScratch(context, (scratch) => {
        const at = probe(scratch);
        if (scratch.vector.maxAbs(at) === 0) at.set(start.x ?? at.fill(1));
        return balancingPenalty(
          terms.map((fn) => ({ fn, at, squaredSize: scratch.vector.dot(at, at) })),
          scratch,
        );
      }),
  };
}
