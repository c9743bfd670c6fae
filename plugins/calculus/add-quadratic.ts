import type { Context, ResidentArray } from '../../core/contracts/context.js';
import type { Conjugate, Prox, Term } from '../../core/contracts/term.js';
import { defineProx } from '../../core/define.js';
import { option, z } from '../../core/schema.js';
import { readPoint, sliceOf } from '../losses/data.js';
import { squaredDistance } from '../losses/squared-distance.js';
import { isImmediate, proxQuality } from './carried.js';
import { readOperand } from './operand.js';
import { summed } from './summed.js';

/** The supremum that defines the conjugate is attained at a prox of f. */
function conjugateOf(
  term: Term,
  origin: Float64Array,
  weight: number,
  context: Context,
): Conjugate | undefined {
  const { value, prox } = term;
  if (!value || !prox || !isImmediate(term)) return undefined;
  const { vector } = context;
  const best = context.allocate(origin.length);
  return {
    value(y) {
      vector.combine(best, 1, origin, 1 / weight, y);
      context.uncounted(() => prox(best, best, 1 / weight));
      const own = term.properties?.set ? 0 : value(best);
      return vector.dot(y, best) - own - 0.5 * weight * vector.squaredDistance(best, origin);
    },
  };
}

function withQuadratic(term: Term, origin: ResidentArray, weight: number, context: Context): Term {
  const { prox, entryProx, slice, elasticNet, properties } = term;
  const square = squaredDistance(origin, weight, context);
  const total = summed([term, square], origin.space, context);
  const centred = context.vector.maxAbs(origin.data) === 0;
  return {
    ...total,
    properties: { ...total.properties, ...proxQuality(term), symmetric: centred && properties?.symmetric },
    prox:
      prox &&
      ((out, x, step) => {
        square.prox!(out, x, step);
        return prox(out, out, step / (1 + step * weight));
      }),
    entryProx:
      entryProx &&
      ((entry, step, index) => {
        square.entryProx!(entry, step, index);
        entryProx(entry, step / (1 + step * weight), index);
      }),
    conjugate: conjugateOf(term, origin.data, weight, context),
    centre: total.centre ?? (centred ? term.centre : origin.data),
    slice:
      slice &&
      ((start, end) => withQuadratic(slice(start, end), sliceOf(origin, start, end), weight, context)),
    elasticNet:
      centred && elasticNet
        ? { ...elasticNet, ridges: elasticNet.ridges.map((ridge) => ridge + weight) }
        : undefined,
  };
}

/**
 * f(x) + (weight/2)‖x − centre‖², which makes a convex f strongly convex.
 *
 * @example prox(addQuadratic({ fn: 'l1', weight: 1 }), [5, 1]); // [2, 0]
 */
export const addQuadratic = defineProx({
  name: 'add-quadratic',
  summary: 'A function plus a squared distance, f(x) + (weight/2)‖x − centre‖².',
  options: z.strictObject({
    fn: option.term().describe('the function'),
    weight: option.weight().describe('multiplies the quadratic term'),
    centre: option.array().optional().describe('where the quadratic term is 0; the origin by default'),
  }),
  create({ fn, weight, centre }, context) {
    const given = centre && readPoint(centre, 'centre', context);
    const { term, space } = given
      ? { term: context.term(fn, given.space), space: given.space }
      : readOperand(fn, context);
    if (weight === 0) return { ...term, space } as Prox;
    return withQuadratic(
      term,
      given ?? { data: context.allocate(space.size), space },
      weight,
      context,
    ) as Prox;
  },
});
