import { defineProx } from '../../core/define.js';
import { option, z } from '../../core/schema.js';
import { entrywise, type Profile } from '../penalties/entrywise.js';
import { cheaper } from './cheaper.js';

export const logSumOptions = {
  weight: option.weight(),
  epsilon: z
    .number()
    .positive()
    .default(1)
    .describe('the magnitude at which the penalty starts to level off'),
};

export function logSumProfile(weight: number, epsilon: number): Profile {
  const value = (size: number): number => weight * Math.log1p(size / epsilon);
  return {
    properties: { weakConvexity: weight / epsilon ** 2 },
    value,
    shrink: (size, step) => {
      const lambda = step * weight;
      const middle = (size + epsilon) / 2;
      const radicand = middle * middle - lambda;
      const zeroIsLocalMinimiser = size * epsilon <= lambda;
      if (zeroIsLocalMinimiser && (radicand < 0 || size <= epsilon)) return 0;
      // The larger root of (u − size)(u + ε) + λ = 0, in a form that does not cancel for large sizes.
      const root = Math.max(size - lambda / (middle + Math.sqrt(Math.max(radicand, 0))), 0);
      return zeroIsLocalMinimiser ? cheaper(value, size, step, 0, root) : root;
    },
    split: { weight: weight / epsilon, slope: (size) => (weight / epsilon) * (size / (size + epsilon)) },
  };
}

/**
 * f(x) = weight·Σ log(1 + |xᵢ|/ε). The prox is exact; it has a jump when step·weight > ε².
 *
 * Prater-Bennette, Shen and Tripp, "The proximity operator of the log-sum penalty".
 *
 * @example prox(logSum({ weight: 3, epsilon: 1 }), [2.5, 2.7, 3]); // [0, 1.5, 2]
 */
export const logSum = defineProx({
  name: 'log-sum',
  summary: 'The log-sum penalty, weight·Σ log(1 + |xᵢ|/ε), with its exact prox',
  options: z.strictObject(logSumOptions),
  properties: { convex: false, separable: true, symmetric: true, complex: true },
  create: ({ weight, epsilon }, context) => entrywise(context, logSumProfile(weight, epsilon)),
});
