import type { Context } from '../../core/contracts/context.js';

/** Exact denoising of a line: out = argmin λ·Σ|uᵢ₊₁ − uᵢ| + ½‖u − x‖². `out` may be `x`. */
export type LineDenoiser = (out: Float64Array, x: Float64Array, lambda: number) => void;

/** max over k < n of |Σ_{i ≤ k} (xᵢ − level)|. */
export function largestPartialSum(x: Float64Array, level: number): number {
  let largest = 0;
  for (let i = 0, sum = 0; i + 1 < x.length; i++) {
    sum += x[i] - level;
    largest = Math.max(largest, Math.abs(sum));
  }
  return largest;
}

/** The mean, which is exact for a constant x. */
export function meanOf(x: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += x[i] - x[0];
  return x[0] + sum / x.length;
}

/**
 * Dynamic programming, in O(n) time on every input. The least cost of the entries up to k, as a function of
 * u = uₖ, has the derivative Dₖ(u) = u − xₖ + clamp(Dₖ₋₁(u), −λ, λ). It is piecewise linear and rising, so a
 * double-ended queue of its knots holds it; each entry adds two knots, and each knot is removed at most once.
 *
 * Johnson, "A dynamic programming algorithm for the fused lasso and L0-segmentation".
 */
export function lineDenoiser({ allocate }: Context, length: number): LineDenoiser {
  const knots = allocate(2 * length);
  const slopeJumps = allocate(2 * length);
  const offsetJumps = allocate(2 * length);
  // Given uₖ₊₁, the best uₖ is that value clamped to [out[k], ceilings[k]].
  const ceilings = allocate(length);

  return (out, x, lambda) => {
    if (lambda === 0) return out.set(x);
    const mean = meanOf(x);
    // A λ far above the data would swamp them in the offsets below. NaN ends here too.
    if (!(largestPartialSum(x, mean) > lambda)) return void out.fill(mean);

    let head = length;
    let tail = length;
    for (let k = 0; k < length; k++) {
      const value = x[k];
      const carried = k === 0 ? 0 : lambda;
      const bound = k === length - 1 ? 0 : lambda;

      let leftSlope = 1;
      let leftOffset = -value - carried;
      for (; head < tail && leftSlope * knots[head] + leftOffset < -bound; head++) {
        leftSlope += slopeJumps[head];
        leftOffset += offsetJumps[head];
      }
      let rightSlope = 1;
      let rightOffset = carried - value;
      for (; head < tail && rightSlope * knots[tail - 1] + rightOffset > bound; tail--) {
        rightSlope -= slopeJumps[tail - 1];
        rightOffset -= offsetJumps[tail - 1];
      }

      knots[--head] = out[k] = (-bound - leftOffset) / leftSlope;
      slopeJumps[head] = leftSlope;
      offsetJumps[head] = leftOffset + bound;
      knots[tail] = ceilings[k] = (bound - rightOffset) / rightSlope;
      slopeJumps[tail] = -rightSlope;
      offsetJumps[tail++] = bound - rightOffset;
    }
    for (let k = length - 2; k >= 0; k--) out[k] = Math.min(Math.max(out[k + 1], out[k]), ceilings[k]);
  };
}
