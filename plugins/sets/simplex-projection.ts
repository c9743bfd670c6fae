import type { Context } from '../../core/contracts/context.js';
import { l1BallThreshold } from '../penalties/l1-ball-projection.js';

/** The largest entry; NaN if one is. */
export function largest(x: Float64Array): number {
  let top = -Infinity;
  for (let i = 0; i < x.length; i++) top = Math.max(top, x[i]);
  return top;
}

/** The projection on { x ≥ 0, Σ x = total } for arrays of the given length. `out` may be `x`. */
export function simplexProjection(
  total: number,
  length: number,
  { allocate, vector }: Context,
): (out: Float64Array, x: Float64Array) => void {
  const candidates = allocate(length);
  return (out, x) => {
    // Adding a constant to x changes nothing. Putting its top at `total` keeps the digits of a distant x.
    const top = largest(x);
    let count = 0;
    for (let i = 0; i < length; i++) {
      const lifted = Math.max(x[i] - top + total, 0);
      out[i] = lifted;
      if (lifted !== 0) candidates[count++] = lifted;
    }
    vector.shrink(out, out, l1BallThreshold(candidates.subarray(0, count), total));
  };
}
