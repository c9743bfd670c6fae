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

function bend(margin: number): number {
  const small = Math.exp(-Math.abs(margin));
  return small / ((1 + small) * (1 + small));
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
  // The shared loops serve several losses, so the compiler cannot inline their calls; it can inline these.
  loops: (b, weight) => ({
    value(x) {
      let sum = 0;
      for (let i = 0; i < x.length; i++) sum += softplus(b[i] * x[i]);
      return weight * sum;
    },
    gradient(out, x) {
      for (let i = 0; i < x.length; i++) out[i] = -weight * b[i] * doubt(b[i] * x[i]);
    },
    curvature(out, x) {
      for (let i = 0; i < x.length; i++) out[i] = weight * bend(x[i]);
    },
  }),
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
