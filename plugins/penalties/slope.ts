import { defineProx } from '../../core/define.js';
import { option, z } from '../../core/schema.js';
import { entryCount } from '../../core/space.js';
import { dualBall } from './dual-ball.js';
import { realOrComplex } from './magnitudes.js';
import { readWeights } from './weights.js';

/** Replaces `values` by their nearest non-decreasing sequence, pooling adjacent violators. */
function makeNonDecreasing(values: Float64Array, poolEnds: Int32Array): void {
  // The means of the pools are stacked at the front of `values`, which has been read by then.
  let pools = 0;
  for (let i = 0; i < values.length; i++) {
    let mean = values[i];
    let start = i;
    while (pools > 0 && values[pools - 1] > mean) {
      pools--;
      const earlier = pools > 0 ? poolEnds[pools - 1] : 0;
      mean += ((values[pools] - mean) * (start - earlier)) / (i + 1 - earlier);
      start = earlier;
    }
    values[pools] = mean;
    poolEnds[pools++] = i + 1;
  }
  for (let pool = pools - 1; pool >= 0; pool--)
    values.fill(values[pool], pool > 0 ? poolEnds[pool - 1] : 0, poolEnds[pool]);
}

/** The first position, from `low` on, at which an ascending array reaches `value`. */
function rankOf(sorted: Float64Array, value: number, low: number): number {
  let high = sorted.length - 1;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * f(x) = weight·Σ weightsᵢ|x|₍ᵢ₎, where |x|₍₁₎ ≥ |x|₍₂₎ ≥ … are the sorted magnitudes. The prox takes
 * O(n log n) time.
 *
 * Bogdan, van den Berg, Sabatti, Su and Candès, "SLOPE: adaptive variable selection via convex optimization".
 *
 * @example prox(slope({ weights: [3, 1, 1] }), [5, -6, 0.5]); // [3.5, -3.5, 0]
 */
export const slope = defineProx({
  name: 'slope',
  summary: 'The sorted ℓ1 norm, in which larger entries get larger weights',
  options: z.strictObject({
    weight: option.weight(),
    weights: option
      .array('vector')
      .describe('non-increasing factors ≥ 0, the first for the largest magnitude'),
  }),
  properties: { convex: true, symmetric: true, complex: true },
  create: ({ weight, weights }, context) => {
    const { knownSpace, vector } = context;
    const given = readWeights(context, weights, 'weights', knownSpace && entryCount(knownSpace));
    const rise = given.data.findIndex((value, i) => i > 0 && value > given.data[i - 1]);
    if (rise >= 0) {
      throw context.invalid(
        `weights[${rise}] is ${given.data[rise]}, above the ${given.data[rise - 1]} before it. Sort them from largest to smallest.`,
      );
    }
    // Everything below runs in ascending order, which typed arrays sort into without a comparator.
    const ascending = given.data.reverse();
    const count = ascending.length;
    const sorted = context.allocate(count);
    const shrunk = context.allocate(count);
    const poolEnds = context.workspace.allocateIndices(count);
    const sortMagnitudes = (x: Float64Array): Float64Array => {
      for (let i = 0; i < count; i++) sorted[i] = Math.abs(x[i]);
      return sorted.sort();
    };

    const dualNorm = (y: Float64Array): number => {
      sortMagnitudes(y);
      let largest = 0;
      for (let i = count - 1, sum = 0, budget = 0; i >= 0 && sorted[i] !== 0; i--) {
        sum += sorted[i];
        budget += ascending[i];
        largest = Math.max(largest, sum / budget);
      }
      return largest;
    };
    const prox = (out: Float64Array, x: Float64Array, step: number): void => {
      if (Number.isNaN(sortMagnitudes(x)[count - 1])) return void out.fill(NaN);
      vector.combine(shrunk, 1, sorted, -step * weight, ascending);
      makeNonDecreasing(shrunk, poolEnds);
      const firstKept = rankOf(shrunk, Number.MIN_VALUE, 0);
      // Equal magnitudes shrink alike, so an entry's magnitude is enough to find its result.
      for (let i = 0; i < count; i++) {
        const size = Math.abs(x[i]);
        const result = size < sorted[firstKept] ? 0 : shrunk[rankOf(sorted, size, firstKept)];
        out[i] = result > 0 ? Math.sign(x[i]) * result : 0;
      }
    };
    const space = knownSpace ?? given.space;
    const term = realOrComplex(context, space, {
      value: (x) => weight * vector.dot(ascending, sortMagnitudes(x)),
      prox,
      conjugate: dualBall(weight, dualNorm),
    });
    return { ...term, space };
  },
});
