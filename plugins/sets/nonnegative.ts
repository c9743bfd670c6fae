import type { Prox } from '../../core/contracts/term.js';
import { defineProx } from '../../core/define.js';
import { z } from '../../core/schema.js';
import { betweenBounds } from './bounds.js';

/**
 * The set x ≥ 0.
 *
 * @example prox(nonnegative(), [-1, 2]); // [0, 2]
 */
export const nonnegative = defineProx({
  name: 'nonnegative',
  summary: 'The orthant x ≥ 0.',
  options: z.strictObject({}),
  properties: { convex: true, set: true, separable: true },
  create(_options, context) {
    const orthant = (zeros: Float64Array): Prox => ({
      ...betweenBounds(0, Infinity, context),
      elasticNet: { thresholds: zeros, ridges: zeros, nonnegative: true },
      slice: (start, end) => orthant(zeros.subarray(start, end)),
    });
    return orthant(context.allocate(context.space.size));
  },
});
