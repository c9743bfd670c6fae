import { defineProx } from '../../core/define.js';
import { option, z } from '../../core/schema.js';
import type { Space } from '../../core/contracts/arrays.js';
import { spaceText } from '../../core/space.js';
import { dualBall, ROUNDING } from './dual-ball.js';
import { largestPartialSum, lineDenoiser, meanOf } from './tv-line.js';

/** Whether the values are real and lie along a single axis that is not colour. */
export function isRealLine({ shape, size, complex, channels }: Space): boolean {
  return !complex && (size === 1 || (channels ? shape.slice(0, -1) : shape).includes(size));
}

/**
 * f(x) = weight·Σ|xᵢ₊₁ − xᵢ| on a real signal. The prox is exact and takes O(n) time.
 *
 * @example prox(tv1d({ weight: 0.25 }), [0, 1]); // [0.25, 0.75]
 */
export const tv1d = defineProx({
  name: 'tv-1d',
  summary: 'The total variation of a signal, weight·Σ|xᵢ₊₁ − xᵢ|, with an exact prox',
  options: z.strictObject({ weight: option.weight() }),
  properties: { convex: true },
  create: ({ weight }, context) => {
    const { space, vector } = context;
    if (!isRealLine(space))
      throw context.invalid(
        `it needs real values along one axis, but the variable has ${spaceText(space)}. Use 'tv'.`,
      );
    const denoise = lineDenoiser(context, space.size);
    // f ignores constants, so its conjugate is finite only where y sums to 0.
    const dualNorm = (y: Float64Array): number => {
      const mean = meanOf(y);
      if (Number.isNaN(mean)) return NaN;
      return Math.abs(mean) > ROUNDING * vector.maxAbs(y) ? Infinity : largestPartialSum(y, mean);
    };
    return {
      value: (x) => {
        // The first difference is x₀ − x₀, so that a lone NaN is not lost.
        let sum = 0;
        for (let i = 0, previous = x[0]; i < x.length; previous = x[i++]) sum += Math.abs(x[i] - previous);
        return weight * sum;
      },
      prox: (out, x, step) => denoise(out, x, step * weight),
      conjugate: dualBall(weight, dualNorm),
    };
  },
});
