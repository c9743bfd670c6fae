import { defineProx } from '../../core/define.js';
import { option, z } from '../../core/schema.js';
import { readPoint } from '../losses/data.js';
import { indicator, onCone } from './membership.js';

/**
 * The set ⟨normal, x⟩ ≤ offset, with the real part of the inner product on complex data.
 *
 * @example prox(halfSpace({ normal: [1, 1], offset: 2 }), [3, 1]); // [2, 0]
 */
export const halfSpace = defineProx({
  name: 'half-space',
  summary: 'The half-space ⟨normal, x⟩ ≤ offset.',
  options: z.strictObject({
    normal: option.array().describe('the direction out of the set'),
    offset: z.number().default(0).describe('the largest inner product with the normal'),
  }),
  properties: { convex: true, set: true, complex: true },
  create({ offset, ...options }, context) {
    const { vector } = context;
    const { data: normal, space } = readPoint(options.normal, 'normal', context);
    const length = vector.norm(normal);
    if (length === 0) throw context.invalid('normal is 0, so it has no direction. Give it a non-zero entry.');
    vector.scale(normal, 1 / length, normal);
    const level = offset / length;
    const along = context.allocate(space.size);
    const beyond = (x: Float64Array, step = 1): number => Math.max(vector.dot(normal, x) - step * level, 0);
    return {
      space,
      value: (x) => indicator(beyond(x), vector.norm(x)),
      prox(out, x) {
        const excess = beyond(x);
        vector.combine(out, 1, x, -excess, normal);
        // A second pass removes the rounding of a distant x.
        if (excess > 0) vector.combine(out, 1, out, -beyond(out), normal);
      },
      conjugate: onCone({
        value(y) {
          const amount = beyond(y, 0);
          vector.scale(along, amount, normal);
          return amount * level + indicator(Math.sqrt(vector.squaredDistance(y, along)), amount);
        },
        prox: (out, y, step) => vector.scale(out, beyond(y, step), normal),
      }),
    };
  },
});
