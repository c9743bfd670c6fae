import { defineProx } from '../../core/define.js';
import { z } from '../../core/schema.js';
import { entrywise, type EntryLoss } from './entrywise.js';
import { createLoss, lossOptions } from './loss.js';
import { needingProx } from './nonsmooth.js';

const pinballAt = (quantile: number): EntryLoss => ({
  value: (z, b) => Math.max(quantile * (b - z), (1 - quantile) * (z - b)),
  prox: (v, b, step) => Math.min(Math.max(b, v - step * (1 - quantile)), v + step * quantile),
  conjugate: { value: (y, b) => y * b, lower: () => -quantile, upper: () => 1 - quantile },
});

/**
 * weight·Σ max(quantile·rᵢ, (quantile − 1)·rᵢ) for r = b − x: the loss of quantile regression.
 *
 * @example evaluate(pinball({ b: [1, 1], quantile: 0.75 }), [0, 3]); // 1.25
 */
export const pinball = defineProx({
  name: 'pinball',
  summary: 'The loss of quantile regression.',
  options: z.strictObject({
    ...lossOptions,
    quantile: z
      .number()
      .min(0)
      .max(1)
      .default(0.5)
      .describe('the fraction of the data that should lie below the fit'),
  }),
  properties: { convex: true },
  create: ({ quantile, weight, ...system }, context) =>
    needingProx(
      createLoss(system, context, (b) => entrywise(pinballAt(quantile), b, weight, context)),
      context,
    ),
});
