import { defineProx } from '../../core/define.js';
import { option, z } from '../../core/schema.js';
import { indicator, ROUNDING } from './dual-ball.js';
import { constantCurvature } from './quadratic-term.js';
import { separable } from './separable.js';
import { readPoint } from './weights.js';

/**
 * f(x) = weight·⟨c, x⟩, which is the real part of the inner product on complex values.
 *
 * @example prox(linear({ c: [1, -2] }), [3, 3]); // [2, 5]
 */
export const linear = defineProx({
  name: 'linear',
  summary: 'A linear function, weight·⟨c, x⟩',
  options: z.strictObject({
    c: option.array().describe('the coefficient of each entry'),
    weight: option.weight(),
  }),
  properties: { convex: true, separable: true, complex: true },
  create: ({ c, weight }, context) => {
    const { vector } = context;
    const { data, space } = readPoint(context, c, 'c');
    const width = space.complex ? 2 : 1;
    vector.scale(data, weight, data);
    return separable(context, space, (part) => {
      const slope = part.cut(data, width);
      const allowance = ROUNDING * vector.norm(slope);
      return {
        properties: { convex: true },
        value: (x) => vector.dot(slope, x),
        prox: (out, x, step) => vector.combine(out, 1, x, -step, slope),
        entryProx: (entry, step, index) => {
          for (let j = 0; j < width; j++) entry[j] -= step * slope[width * index + j];
        },
        // The gradient and the conjugate's prox are constant; 0·x only carries NaN through.
        gradient: (out, x) => vector.combine(out, 0, x, 1, slope),
        ...constantCurvature(0),
        conjugate: {
          value: (y) => indicator(Math.sqrt(vector.squaredDistance(y, slope)), allowance),
          prox: (out, y) => vector.combine(out, 0, y, 1, slope),
        },
      };
    });
  },
});
