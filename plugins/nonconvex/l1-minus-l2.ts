import { defineProx } from '../../core/define.js';
import { option, z } from '../../core/schema.js';
import { realOrComplex } from '../penalties/magnitudes.js';

/**
 * f(x) = weight·(‖x‖₁ − ‖x‖₂), which is 0 exactly where x has at most one nonzero entry. When no entry is
 * above step·weight, the prox keeps only the first of the largest.
 *
 * Lou and Yan, "Fast L1-L2 minimization via a proximal operator".
 *
 * @example prox(l1MinusL2(), [4, -5, 0.5]); // [3.6, -4.8, 0]
 */
export const l1MinusL2 = defineProx({
  name: 'l1-minus-l2',
  summary: 'The ℓ1 norm less the Euclidean norm, weight·(‖x‖₁ − ‖x‖₂)',
  options: z.strictObject({ weight: option.weight() }),
  properties: { convex: false, symmetric: true, complex: true },
  create: ({ weight }, context) => {
    const { vector } = context;
    return realOrComplex(context, context.knownSpace, {
      value: (x) => weight * Math.max(vector.sumAbs(x) - vector.norm(x), 0),
      prox: (out, x, step) => {
        const threshold = step * weight;
        const largest = vector.maxAbs(x);
        if (largest <= threshold) {
          const index = x.findIndex((value) => Math.abs(value) === largest);
          const kept = x[index];
          out.fill(0)[index] = kept;
        } else {
          vector.shrink(out, x, threshold);
          // The largest entry bounds the norm from below, even where its square underflows.
          vector.scale(out, 1 + threshold / Math.max(vector.norm(out), largest - threshold), out);
        }
      },
      split: {
        weight,
        subgradient: (out, x) => {
          const norm = vector.norm(x);
          vector.scale(out, norm === 0 ? 0 : weight / norm, x);
        },
      },
    });
  },
});
