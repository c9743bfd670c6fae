import type { Smooth } from '../../core/contracts/term.js';
import { defineSmooth } from '../../core/define.js';
import { z } from '../../core/schema.js';
import { entrywise, type EntryLoss } from './entrywise.js';
import { createLoss, lossOptions } from './loss.js';

const POISSON: EntryLoss = {
  value(z, b) {
    if (z < 0) return Infinity;
    if (b === 0) return z;
    const excess = (z - b) / b;
    return b * (excess - (excess > -0.5 ? Math.log1p(excess) : Math.log(z / b)));
  },
  slope: (z, b) => (b === 0 ? 1 + 0 * z : 1 - b / z),
  curvature: (z, b) => (b === 0 ? 0 * z : b / z / z),
  prox(v, b, step) {
    // The positive root of z² − (v − step)z − step·b, in the form that does not cancel.
    const shifted = v - step;
    const root = Math.sqrt(shifted * shifted + 4 * step * b);
    return shifted >= 0 ? (shifted + root) / 2 : (2 * step * b) / (root - shifted);
  },
  conjugate: {
    value: (y, b) => (b === 0 ? 0 : -b * Math.log1p(-y)),
    lower: () => -Infinity,
    // For b > 0 the domain is open at 1.
    upper: (b) => (b === 0 ? 1 : 1 - Number.EPSILON),
  },
};

/**
 * weight·Σ (zᵢ − bᵢ + bᵢ log(bᵢ/zᵢ)) for z = Ax ≥ 0: the negative log-likelihood of counts b, less its least value.
 * The gradient has no Lipschitz constant and needs z > 0, so a gradient method needs a line search and a start
 * there. As a `composite` term, which works by the prox, it needs neither.
 *
 * @example evaluate(poisson({ b: [2, 0] }), [2, 3]); // 3
 */
export const poisson = defineSmooth({
  name: 'poisson',
  summary: 'The Poisson loss: the Kullback-Leibler divergence of Ax from the counts b.',
  options: z.strictObject({ ...lossOptions, b: lossOptions.b.describe('the counts') }),
  properties: { convex: true },
  create: ({ weight, ...system }, context) =>
    createLoss(system, context, (counts) => {
      const negative = counts.data.findIndex((count) => count < 0);
      if (negative >= 0)
        throw context.invalid(`b[${negative}] is ${counts.data[negative]}; counts must be at least 0.`);
      return entrywise(POISSON, counts, weight, context);
    }) as Smooth,
});
