import { defineProx } from '../../core/define.js';
import { option, z } from '../../core/schema.js';
import { entrywise } from '../penalties/entrywise.js';

/**
 * The minimax concave penalty Σ p(|xᵢ|): with λ = weight, p(a) = λa − a²/(2γ) up to γλ, and γλ²/2 beyond.
 * The prox is firm thresholding for steps below γ, and hard thresholding from there on.
 *
 * Zhang, "Nearly unbiased variable selection under minimax concave penalty".
 *
 * @example prox(mcp({ weight: 1, gamma: 3 }), [0.5, 2, 4]); // [0, 1.5, 4]
 */
export const mcp = defineProx({
  name: 'mcp',
  summary: 'The minimax concave penalty, which leaves large entries unshrunk',
  options: z.strictObject({
    weight: option.weight().describe('λ, the slope at 0'),
    gamma: z.number().positive().default(3).describe('the penalty is flat beyond gamma·weight'),
  }),
  properties: { convex: false, separable: true, symmetric: true, complex: true },
  create: ({ weight, gamma }, context) => {
    const flatFrom = gamma * weight;
    return entrywise(context, {
      properties: { weakConvexity: 1 / gamma },
      value: (size) => {
        const capped = Math.min(size, flatFrom);
        return capped * (weight - capped / (2 * gamma));
      },
      shrink: (size, step) => {
        if (step >= gamma) return size > weight * Math.sqrt(gamma * step) ? size : 0;
        return Math.min(Math.max(size - step * weight, 0) * (gamma / (gamma - step)), size);
      },
      split: { weight, slope: (size) => Math.min(size / gamma, weight) },
    });
  },
});
