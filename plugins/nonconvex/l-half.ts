import { defineProx } from '../../core/define.js';
import { option, z } from '../../core/schema.js';
import { entrywise } from '../penalties/entrywise.js';
import { halfMinimiser, halfStrength } from './half-threshold.js';

/** The local minimiser beats 0 exactly when size > (3/2)·t^(2/3). */
const STRENGTH_AT_JUMP = (2 / 3) ** 1.5;

/**
 * f(x) = weight·Σ √|xᵢ|. With t = step·weight, the prox jumps from 0 to t^(2/3) at |x| = (3/2)·t^(2/3).
 *
 * @example prox(lHalf(), [1.49, 2]); // [0, 1.6053…]
 */
export const lHalf = defineProx({
  name: 'l-half',
  summary: 'The ℓ½ penalty, weight·Σ √|xᵢ|, whose prox is half thresholding',
  options: z.strictObject({ weight: option.weight() }),
  properties: { convex: false, separable: true, symmetric: true, complex: true },
  create: ({ weight }, context) =>
    entrywise(context, {
      value: (size) => weight * Math.sqrt(size),
      shrink: (size, step) =>
        halfStrength(size, step * weight) < STRENGTH_AT_JUMP ? halfMinimiser(size, step * weight) : 0,
    }),
});
