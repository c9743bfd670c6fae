import { defineProx } from '../../core/define.js';
import { option, z } from '../../core/schema.js';
import { elasticTerm } from './elastic-term.js';
import { readEntryWeights } from './weights.js';

export const l1Options = {
  weight: option.weight(),
  weights: option.array().optional().describe('a factor ≥ 0 on each |xᵢ|; 0 leaves that entry unpenalised'),
  nonnegative: z.boolean().default(false).describe('also requires x ≥ 0'),
};

/**
 * f(x) = weight·Σ weightsᵢ|xᵢ|, whose prox is soft thresholding. Complex entries keep their phase.
 *
 * @example prox(l1({ weight: 1 }), [3, -0.5]); // [2, 0]
 */
export const l1 = defineProx({
  name: 'l1',
  summary: 'The ℓ1 norm, weight·Σ weightsᵢ|xᵢ|',
  options: z.strictObject(l1Options),
  properties: { convex: true, separable: true, complex: true },
  create: ({ weight, weights, nonnegative }, context) => {
    const { data, space } = readEntryWeights(context, weights, 'weights', context.knownSpace);
    return elasticTerm(context, space, { threshold: weight, weights: data, ridge: 0, nonnegative });
  },
});
