import type { Space } from '../../core/contracts/arrays.js';
import type { Context } from '../../core/contracts/context.js';
import type { Conjugate, Prox, Term } from '../../core/contracts/term.js';
import { defineProx } from '../../core/define.js';
import { option, z } from '../../core/schema.js';
import { convexityOf, leastCurvature } from './carried.js';
import { readOperand, spaceOfSlice, times } from './operand.js';

/** (a·f)*(y) = a·f*(y/a) */
function scaledConjugate(
  { value, scale, prox }: Conjugate,
  factor: number,
  space: Space,
  context: Context,
): Conjugate {
  const scratch = context.allocate(space.size);
  const divided = (y: Float64Array): Float64Array => times(scratch, 1 / factor, y, context);
  return {
    value: (y) => factor * value(divided(y)),
    scale: scale && ((y) => scale(divided(y))),
    prox:
      prox &&
      ((out, y, step) => {
        prox(out, divided(y), step / factor);
        times(out, factor, out, context);
      }),
  };
}

/** factor·f, for a factor above 0. */
export function scaled(term: Term, factor: number, space: Space, context: Context): Term {
  const { value, prox, lipschitz, hessian, conjugate, composed, entryProx, slice, elasticNet, split } = term;
  const magnified =
    (write: (out: Float64Array, x: Float64Array) => unknown) => (out: Float64Array, x: Float64Array) => {
      write(out, x);
      times(out, factor, out, context);
    };
  const copy = (values: Float64Array): Float64Array =>
    times(context.allocate(values.length), factor, values, context);
  const range = composed?.operator.range;
  return {
    space,
    properties: { ...term.properties, ...convexityOf(factor * leastCurvature(term)) },
    value: value && ((x) => factor * value(x)),
    prox: prox && ((out, x, step) => prox(out, x, factor * step)),
    gradient: term.gradient && magnified(term.gradient),
    curvature: term.curvature && magnified(term.curvature),
    lipschitz: lipschitz && (() => factor * lipschitz()),
    hessian: hessian && { ...hessian, weight: factor * hessian.weight },
    conjugate: conjugate && scaledConjugate(conjugate, factor, space, context),
    composed: range && {
      ...composed,
      outer: context.term(scaled(composed.outer, factor, range, context), range),
    },
    centre: term.centre,
    entryProx: entryProx && ((entry, step, index) => entryProx(entry, factor * step, index)),
    slice:
      slice && ((start, end) => scaled(slice(start, end), factor, spaceOfSlice(space, start, end), context)),
    elasticNet: elasticNet && {
      ...elasticNet,
      thresholds: copy(elasticNet.thresholds),
      ridges: copy(elasticNet.ridges),
    },
    split: split && { weight: factor * split.weight, subgradient: magnified(split.subgradient) },
    pointwiseNorm: term.pointwiseNorm && { weight: factor * term.pointwiseNorm.weight },
  };
}

/**
 * factor·f(x), with every ability of f.
 *
 * @example prox(scale({ fn: 'l1', factor: 2 }), [3, -1]); // [1, 0]
 */
export const scale = defineProx({
  name: 'scale',
  summary: 'A positive multiple of a function.',
  options: z.strictObject({
    fn: option.term().describe('the function'),
    factor: z.number().positive().describe('multiplies the function'),
  }),
  create({ fn, factor }, context) {
    const { term, space } = readOperand(fn, context);
    return scaled(term, factor, space, context) as Prox;
  },
});
