import { defineSmooth } from '../../core/define.js';
import { z } from '../../core/schema.js';
import { residualLoss, residualOptions, type Profile } from './residual-loss.js';

const huberWith = (knee: number): Profile => ({
  value: (t) => (t <= knee ? (t * t) / 2 : knee * (t - knee / 2)),
  slope: (t) => Math.min(t, knee),
  curvature: (t) => (t <= knee ? 1 : 0 * t),
  prox: (t, step) => Math.max(t / (1 + step), t - step * knee),
  conjugate: (y) => (y * y) / 2,
  steepest: knee,
});

/**
 * weight·Σ h(|(Ax − b)ᵢ|), where h(t) = t²/2 up to the knee and knee·(t − knee/2) beyond: least squares that
 * outliers cannot pull far.
 *
 * @example prox(huberLoss({ b: [0, 0, 0], knee: 1 }), [0.5, 2, 5], 2); // [1/6, 2/3, 3]
 */
export const huberLoss = defineSmooth({
  name: 'huber-loss',
  summary: "Huber's robust loss of the residual Ax − b.",
  options: z.strictObject({
    ...residualOptions,
    knee: z
      .number()
      .positive()
      .default(1)
      .describe('the residual at which the loss turns from quadratic to linear'),
  }),
  properties: { convex: true, complex: true },
  create: ({ knee, ...options }, context) => residualLoss(huberWith(knee), options, context),
});
