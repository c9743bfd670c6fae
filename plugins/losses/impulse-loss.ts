import { defineSmooth } from '../../core/define.js';
import { z } from '../../core/schema.js';
import { residualLoss, residualOptions, type Profile } from './residual-loss.js';

/** Far from the root a Newton step still multiplies eta + t by 1.5. */
const MOST_NEWTON_STEPS = 200;

function impulseWith(eta: number): Profile {
  const slope = (t: number): number => eta * (t / (eta + t)) * (1 + eta / (eta + t));
  const curvature = (t: number): number => 2 * (eta / (eta + t)) ** 3;
  return {
    value: (t) => eta * t * (t / (eta + t)),
    slope,
    curvature,
    prox(v, step) {
      // t + step·slope(t) is concave, so Newton's method climbs to the root from any point below it.
      let t = Math.max(v - step * eta, v / (1 + 2 * step));
      for (let count = 0; count < MOST_NEWTON_STEPS; count++) {
        const change = (v - t - step * slope(t)) / (1 + step * curvature(t));
        t += change;
        if (!(change > 1e-9 * t)) break;
      }
      return t;
    },
    conjugate: (y) => (y / (1 + Math.sqrt(1 - y / eta))) ** 2,
    steepest: eta,
  };
}

/**
 * weight·Σ maskᵢ·φ(|(Ax − b)ᵢ|) with φ(t) = eta·t²/(eta + t): t² for small residuals and eta·t for large ones,
 * for Gaussian noise mixed with impulses. The mask is 0 where an impulse has been detected.
 *
 * @example evaluate(impulseLoss({ b: [0, 0], eta: 1, mask: [1, 0] }), [1, 9]); // 0.5
 */
export const impulseLoss = defineSmooth({
  name: 'impulse-loss',
  summary: 'The loss eta·t²/(eta + |t|) of each residual t, for noise with impulses.',
  options: z.strictObject({
    ...residualOptions,
    eta: z.number().positive().describe('the residual around which the loss turns from quadratic to linear'),
  }),
  properties: { convex: true, complex: true },
  create: ({ eta, ...options }, context) => residualLoss(impulseWith(eta), options, context),
});
