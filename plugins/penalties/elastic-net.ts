import { defineProx } from '../../core/define.js';
import { option, z } from '../../core/schema.js';
import { elasticTerm } from './elastic-term.js';
import { l1Options } from './l1.js';
import { readEntryWeights } from './weights.js';

/**
 * f(x) = weight·Σ weightsᵢ|xᵢ| + (l2/2)·Σ l2Weightsᵢ|xᵢ|². `weight` does not multiply the second sum.
 *
 * Zou and Hastie, "Regularization and variable selection via the elastic net".
 *
 * @example prox(elasticNet({ weight: 1, l2: 1 }), [3, -0.5]); // [1, 0]
 */
export const elasticNet = defineProx({
  name: 'elastic-net',
  summary: 'The ℓ1 norm plus a ridge, weight·‖x‖₁ + (l2/2)‖x‖²',
  options: z.strictObject({
    ...l1Options,
    weight: option.weight().describe('multiplies the ℓ1 norm'),
    l2: option.weight().describe('multiplies half the squared 2-norm'),
    l2Weights: option.array().optional().describe('a factor ≥ 0 on each |xᵢ|²'),
  }),
  properties: { convex: true, separable: true, complex: true },
  create: ({ weight, weights, l2, l2Weights, nonnegative }, context) => {
    const first = readEntryWeights(context, weights, 'weights', context.knownSpace);
    const second = readEntryWeights(context, l2Weights, 'l2Weights', first.space);
    return elasticTerm(context, second.space, {
      threshold: weight,
      weights: first.data,
      ridge: l2,
      ridgeWeights: second.data,
      nonnegative,
    });
  },
});
