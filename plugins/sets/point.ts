import type { Context, ResidentArray } from '../../core/contracts/context.js';
import type { Prox } from '../../core/contracts/term.js';
import { defineProx } from '../../core/define.js';
import { option, z } from '../../core/schema.js';
import { readPoint, sliceOf, widthOf } from '../losses/data.js';
import { indicator } from './membership.js';

const properties = { convex: true, set: true, separable: true, complex: true };

function singleton(target: ResidentArray, context: Context): Prox {
  const { vector } = context;
  const { data: at, space } = target;
  const width = widthOf(space);
  const size = vector.norm(at);
  return {
    space,
    properties,
    centre: at,
    ball: { radius: 0 },
    value: (x) => indicator(Math.sqrt(vector.squaredDistance(x, at)), size),
    // Adding 0·x passes NaN on, where a copy would hide a divergence.
    prox: (out, x) => vector.combine(out, 0, x, 1, at),
    entryProx(entry, _step, index) {
      for (let part = 0; part < width; part++) entry[part] = 0 * entry[part] + at[index * width + part];
    },
    conjugate: {
      value: (y) => vector.dot(y, at),
      prox: (out, y, step) => vector.combine(out, 1, y, -step, at),
    },
    slice: (start, end) => singleton(sliceOf(target, start, end), context),
  };
}

/**
 * The set {at}. Composed with an operator, it states the constraint Ax = at.
 *
 * @example prox(point({ at: [1, 2] }), [5, 5]); // [1, 2]
 */
export const point = defineProx({
  name: 'point',
  summary: 'The set that holds one point.',
  options: z.strictObject({ at: option.array().optional().describe('the point; the origin by default') }),
  properties,
  create: ({ at }, context) =>
    singleton(
      at
        ? readPoint(at, 'at', context)
        : { data: context.allocate(context.space.size), space: context.space },
      context,
    ),
});
