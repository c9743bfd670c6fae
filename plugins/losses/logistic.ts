import type { Smooth } from '../../core/contracts/term.js';
import { defineSmooth } from '../../core/define.js';
import { z } from '../../core/schema.js';
import type { EntryLoss } from './entrywise.js';
import { classifierLoss, classifierOptions, unitSlopes } from './labels.js';

/** Far from the root a Newton step gains about 1 in log(step), which is at most 710. */
const MOST_NEWTON_STEPS = 800;

/** log(1 + exp(−margin)), without overflow. */
const softplus = (margin: number): number => Math.max(-margin, 0) + Math.log1p(Math.exp(-Math.abs(margin)));

/** The probability of the wrong label; an overflow of exp gives the right limit, 0. */
const doubt = (margin: number): number => 1 / (1 + Math.exp(margin));

/** A product of this many factors below 2 cannot overflow. */
const FACTORS_PER_LOG = 512;

/** The loss, its gradient and its curvature all follow from exp(−|x|), so that is kept for the last x. */
function sharingLoops(b: Float64Array, weight: number): ReturnType<NonNullable<EntryLoss['loops']>> {
  const last = new Float64Array(b.length);
  const decays = new Float64Array(b.length).fill(1);
  const decaysAt = (x: Float64Array): Float64Array => {
    for (let i = 0; i < x.length; i++) {
      if (x[i] !== last[i]) decays[i] = Math.exp(-Math.abs((last[i] = x[i])));
    }
    return decays;
  };
  return {
    value(x) {
      const small = decaysAt(x);
      let sum = 0;
      for (let start = 0; start < x.length; start += FACTORS_PER_LOG) {
        // Π(1 + small) − 1: one logarithm serves all, and tiny terms keep their digits.
        let excess = 0;
        for (let i = start, end = Math.min(x.length, start + FACTORS_PER_LOG); i < end; i++) {
          excess += small[i] * (1 + excess);
          sum += Math.max(-b[i] * x[i], 0);
        }
        sum += Math.log1p(excess);
      }
      return weight * sum;
    },
    gradient(out, x) {
      const small = decaysAt(x);
      for (let i = 0; i < x.length; i++)
        out[i] = (-weight * b[i] * (b[i] * x[i] > 0 ? small[i] : 1)) / (1 + small[i]);
    },
    curvature(out, x) {
      const small = decaysAt(x);
      for (let i = 0; i < x.length; i++) out[i] = (weight * small[i]) / (1 + small[i]) ** 2;
    },
  };
}

/** The root of m − v − step·doubt(m). */
function proxOfMargin(v: number, step: number): number {
  // The function is concave for m > 0 and convex for m < 0, so Newton's method never overshoots when it
  // starts between 0 and the root, which lies in [v, v + step].
  let margin = Math.min(Math.max(0, v), v + step);
  const direction = v + step / 2 > 0 ? 1 : -1;
  for (let count = 0; count < MOST_NEWTON_STEPS; count++) {
    const p = doubt(margin);
    const change = (v - margin + step * p) / (1 + step * p * (1 - p));
    margin += change;
    // The error that is left is below half the square of the last change.
    if (!(direction * change > 1e-8 * Math.min(1, Math.abs(margin)))) break;
  }
  return margin;
}

const LOGISTIC: EntryLoss = {
  value: (z, b) => softplus(b * z),
  lipschitz: 0.25,
  prox: (v, b, step) => b * proxOfMargin(b * v, step),
  conjugate: {
    ...unitSlopes,
    value(y, b) {
      const p = -b * y;
      return p === 0 || p === 1 ? 0 : p * Math.log(p) + (1 - p) * Math.log1p(-p);
    },
  },
  loops: sharingLoops,
};

/**
 * weight·Σ log(1 + exp(−bᵢ(Ax)ᵢ)), where the larger of the two labels in b stands for +1 and the other for −1.
 *
 * @example evaluate(logistic({ b: [0, 1] }), [0, 0]); // 2·log 2
 */
export const logistic = defineSmooth({
  name: 'logistic',
  summary: 'The logistic loss weight·Σ log(1 + exp(−bᵢ(Ax)ᵢ)).',
  options: z.strictObject(classifierOptions),
  properties: { convex: true },
  create: (options, context) => classifierLoss(LOGISTIC, options, context) as Smooth,
});
