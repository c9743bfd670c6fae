import { defineProx } from '../../core/define.js';
import { z } from '../../core/schema.js';
import { groupOptions, readGroups, sumOfGroupNorms } from './consecutive-groups.js';
import { indicator, ROUNDING } from './dual-ball.js';
import { realOrComplex } from './magnitudes.js';

const MOST_NEWTON_STEPS = 100;

/**
 * The largest s ≤ limit with ‖soft(s·y, threshold)‖₂ ≤ radius on the entries start … end − 1. That norm is
 * convex in s, so Newton's method descends to the root without passing it.
 */
function groupScale(
  y: Float64Array,
  start: number,
  end: number,
  threshold: number,
  radius: number,
  limit: number,
): number {
  let scale = limit;
  for (let i = start; i < end; i++)
    if (scale * Math.abs(y[i]) > threshold + radius) scale = (threshold + radius) / Math.abs(y[i]);
  for (let round = 0; round < MOST_NEWTON_STEPS; round++) {
    let squares = 0;
    let rate = 0;
    for (let i = start; i < end; i++) {
      const excess = Math.max(scale * Math.abs(y[i]) - threshold, 0);
      squares += excess * excess;
      rate += excess * Math.abs(y[i]);
    }
    const norm = Math.sqrt(squares);
    const next = scale - (norm - radius) * (norm / rate);
    if (!(next < scale)) break;
    scale = next;
  }
  return scale;
}

function allWithin(y: Float64Array, start: number, end: number, bound: number): boolean {
  for (let i = start; i < end; i++) if (Math.abs(y[i]) > bound) return false;
  return true;
}

/**
 * f(x) = weight·(l1Ratio·‖x‖₁ + (1 − l1Ratio)·Σ groupWeights_g‖x_g‖₂) over groups of consecutive entries.
 *
 * Simon, Friedman, Hastie and Tibshirani, "A sparse-group lasso".
 *
 * @example prox(sparseGroup({ weight: 2, groupSizes: [3] }), [4, 5, 1]); // [2.4, 3.2, 0]
 */
export const sparseGroup = defineProx({
  name: 'sparse-group',
  summary: 'A mix of the ℓ1 norm and the group-lasso penalty',
  options: z.strictObject({
    ...groupOptions,
    l1Ratio: z
      .number()
      .min(0)
      .max(1)
      .default(0.5)
      .describe("the ℓ1 norm's share of the weight; the groups get the rest"),
  }),
  properties: { convex: true, complex: true },
  create: ({ weight, groupSizes, groupWeights, l1Ratio }, context) => {
    const { vector } = context;
    const groups = readGroups(context, groupSizes, groupWeights);
    const { bounds, weights, space } = groups;
    const threshold = weight * l1Ratio;
    const groupWeight = weight * (1 - l1Ratio);
    const groupNorms = sumOfGroupNorms(context, groups, groupWeight);

    const scale = (y: Float64Array): number => {
      const largest = vector.maxAbs(y);
      if (!Number.isFinite(largest)) return 1 / largest;
      let least = 1;
      for (let g = 0; g + 1 < bounds.length; g++) {
        const radius = groupWeight * (weights?.[g] ?? 1);
        const unpenalised = threshold + radius === 0;
        if (unpenalised && allWithin(y, bounds[g], bounds[g + 1], ROUNDING * largest)) continue;
        least = groupScale(y, bounds[g], bounds[g + 1], threshold, radius, least);
      }
      return least;
    };
    const term = realOrComplex(context, space, {
      value: (x) => threshold * vector.sumAbs(x) + groupNorms.value(x),
      prox: (out, x, step) => {
        vector.shrink(out, x, step * threshold);
        groupNorms.prox(out, out, step);
      },
      conjugate: { value: (y) => indicator(1 / scale(y), 1), scale },
    });
    return { ...term, space };
  },
});
