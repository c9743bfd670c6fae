import { defineProx } from '../../core/define.js';
import { option, z } from '../../core/schema.js';
import { entrywise } from '../penalties/entrywise.js';
import { cheaper } from './cheaper.js';

/**
 * The smoothly clipped absolute deviation Σ p(|xᵢ|): with λ = weight, p(a) = λa up to λ, then
 * λa − (a − λ)²/(2(γ − 1)) up to γλ, and (γ + 1)λ²/2 beyond. The prox has a jump for steps from γ − 1 on.
 *
 * Fan and Li, "Variable selection via nonconcave penalized likelihood and its oracle properties".
 *
 * @example prox(scad({ weight: 1, gamma: 3 }), [1.5, 2.5, 4]); // [0.5, 2, 4]
 */
export const scad = defineProx({
  name: 'scad',
  summary: 'The smoothly clipped absolute deviation: ℓ1 near 0, and flat far from it',
  options: z.strictObject({
    weight: option.weight().describe('λ, the slope at 0'),
    gamma: z.number().gt(2).default(3.7).describe('the penalty is flat beyond gamma·weight'),
  }),
  properties: { convex: false, separable: true, symmetric: true, complex: true },
  create: ({ weight, gamma }, context) => {
    const flatFrom = gamma * weight;
    const span = gamma - 1;
    const value = (size: number): number => {
      const capped = Math.min(size, flatFrom);
      return weight * capped - Math.max(capped - weight, 0) ** 2 / (2 * span);
    };
    return entrywise(context, {
      properties: { weakConvexity: 1 / span },
      value,
      shrink: (size, step) => {
        const soft = Math.max(size - step * weight, 0);
        // The middle piece is then concave, so the minimiser lies in one of the others.
        if (step >= span) return cheaper(value, size, step, Math.min(soft, weight), Math.max(size, flatFrom));
        return soft <= weight ? soft : Math.min(weight + (soft - weight) * (span / (span - step)), size);
      },
      split: { weight, slope: (size) => Math.min(Math.max(size - weight, 0) / span, weight) },
    });
  },
});
