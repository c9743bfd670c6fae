import { defineProx } from '../../core/define.js';
import { z } from '../../core/schema.js';
import { indicator } from './membership.js';
import { largest, simplexProjection } from './simplex-projection.js';

/**
 * The set x ≥ 0, Σ xᵢ = total.
 *
 * @example prox(simplex(), [1, 0.5, -1]); // [0.75, 0.25, 0]
 */
export const simplex = defineProx({
  name: 'simplex',
  summary: 'The simplex x ≥ 0, Σ xᵢ = total.',
  options: z.strictObject({ total: z.number().nonnegative().default(1).describe('the sum of the entries') }),
  properties: { convex: true, set: true },
  create: ({ total }, context) => ({
    value(x) {
      let sum = 0;
      let lowest = 0;
      for (let i = 0; i < x.length; i++) {
        sum += x[i];
        lowest = Math.min(lowest, x[i]);
      }
      return indicator(Math.max(Math.abs(sum - total), -lowest), total);
    },
    prox: simplexProjection(total, context.space.size, context),
    conjugate: { value: (y) => total * largest(y) },
  }),
});
