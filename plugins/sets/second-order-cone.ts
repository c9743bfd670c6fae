import { defineProx } from '../../core/define.js';
import { z } from '../../core/schema.js';
import { indicator, onCone } from './membership.js';

/**
 * The set ‖(x₁, …, xₙ₋₁)‖₂ ≤ x₀: the first entry bounds the length of the rest.
 *
 * @example prox(secondOrderCone(), [0, 2, 0]); // [1, 1, 0]
 */
export const secondOrderCone = defineProx({
  name: 'second-order-cone',
  summary: 'The cone in which the first entry bounds the 2-norm of the rest.',
  options: z.strictObject({}),
  properties: { convex: true, set: true },
  create(_options, { vector }) {
    // `sign` is 1 for the cone, and −1 for its polar, which is its mirror image.
    const value = (sign: number) => (x: Float64Array) =>
      indicator(vector.norm(x.subarray(1)) - sign * x[0], Math.abs(x[0]));
    const projection = (sign: number) => (out: Float64Array, x: Float64Array) => {
      const height = sign * x[0];
      const length = vector.norm(x.subarray(1));
      if (length <= height) return out.set(x);
      if (length <= -height) return void out.fill(0);
      const middle = (height + length) / 2;
      vector.scale(out, middle / length, x);
      out[0] = sign * middle;
    };
    return {
      value: value(1),
      prox: projection(1),
      conjugate: onCone({ value: value(-1), prox: projection(-1) }),
    };
  },
});
