import { defineProx } from '../../core/define.js';
import { option, z } from '../../core/schema.js';
import { entrywise } from '../penalties/entrywise.js';

/**
 * f(x) = weight·(the number of nonzero entries). The prox keeps the entries above √(2·step·weight).
 *
 * @example prox(l0(), [0.8, 1.2], 0.5); // [0, 1.2]
 */
export const l0 = defineProx({
  name: 'l0',
  summary: 'The number of nonzero entries, whose prox is hard thresholding',
  options: z.strictObject({ weight: option.weight() }),
  properties: { convex: false, separable: true, symmetric: true, complex: true },
  create: ({ weight }, context) =>
    entrywise(context, {
      value: (size) => (size > 0 ? weight : 0),
      shrink: (size, step) => (size > Math.sqrt(2 * step * weight) ? size : 0),
    }),
});
