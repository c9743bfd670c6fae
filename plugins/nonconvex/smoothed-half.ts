import { defineProx } from '../../core/define.js';
import { option, z } from '../../core/schema.js';
import { entrywise } from '../penalties/entrywise.js';
import { cheaper } from './cheaper.js';
import { halfMinimiser } from './half-threshold.js';

/**
 * f(x) = weight·Σ r(|xᵢ|), with r(a) = √a beyond ε and a²/(4ε^1.5) + (3/4)√ε up to it. It has a Lipschitz
 * gradient, and its prox makes small entries smaller but never 0.
 *
 * @example prox(smoothedHalf({ epsilon: 0.1 }), [0.5, 2], 0.5); // [0.0561…, 1.8144…]
 */
export const smoothedHalf = defineProx({
  name: 'smoothed-half',
  summary: 'The ℓ½ penalty with its cusp replaced by a parabola',
  options: z.strictObject({
    weight: option.weight(),
    epsilon: z
      .number()
      .positive()
      .default(0.1)
      .describe('the magnitude up to which the penalty is a parabola'),
  }),
  properties: { convex: false, separable: true, symmetric: true, complex: true },
  create: ({ weight, epsilon }, context) => {
    const bend = weight / (2 * epsilon ** 1.5);
    const bottom = 0.75 * weight * Math.sqrt(epsilon);
    const value = (size: number): number =>
      size > epsilon ? weight * Math.sqrt(size) : (bend * size * size) / 2 + bottom;
    return entrywise(context, {
      properties: { weakConvexity: bend / 2 },
      value,
      shrink: (size, step) => {
        const onParabola = size / (1 + step * bend);
        const onRoot = halfMinimiser(size, step * weight);
        // Where only one piece holds its own minimiser, comparing costs would lose half of the digits.
        if (!(onRoot > epsilon)) return Math.min(onParabola, epsilon);
        return onParabola >= epsilon ? onRoot : cheaper(value, size, step, onParabola, onRoot);
      },
      smooth: {
        slope: (size) => (size > epsilon ? weight / (2 * Math.sqrt(size)) : bend * size),
        curvature: (size) => (size > epsilon ? -weight / (4 * size * Math.sqrt(size)) : bend),
        lipschitz: bend,
      },
    });
  },
});
