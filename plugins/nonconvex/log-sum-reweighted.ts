import { defineProx } from '../../core/define.js';
import { z } from '../../core/schema.js';
import { entrywise } from '../penalties/entrywise.js';
import { logSumOptions, logSumProfile } from './log-sum.js';

/**
 * The log-sum penalty with the prox of iteratively reweighted ℓ1: u ← soft(x, step·weight/(ε + |u|)) until u
 * rests. The limit is the true prox when step·weight ≤ ε². Otherwise it can be a local minimiser, which depends
 * on `start`, so prefer `log-sum` except to compare the two.
 *
 * @example prox(logSumReweighted({ weight: 3, epsilon: 1, start: 0 }), [2.7]); // [0], where log-sum gives [1.5]
 */
export const logSumReweighted = defineProx({
  name: 'log-sum-reweighted',
  summary: 'The log-sum penalty with the inexact prox of iteratively reweighted ℓ1',
  options: z.strictObject({
    ...logSumOptions,
    start: z
      .number()
      .nonnegative()
      .optional()
      .describe("the first guess at each magnitude; by default the input's own"),
    maxIterations: z.int().positive().default(1000).describe('the most reweightings of one entry'),
  }),
  properties: { convex: false, separable: true, symmetric: true, complex: true, accuracy: 'heuristic' },
  create: ({ weight, epsilon, start, maxIterations }, context) => {
    const exact = logSumProfile(weight, epsilon);
    return entrywise(context, {
      ...exact,
      properties: { ...exact.properties, accuracy: 'heuristic' },
      shrink: (size, step) => {
        let guess = start ?? size;
        for (let iteration = 0; iteration < maxIterations; iteration++) {
          const next = Math.max(size - (step * weight) / (epsilon + guess), 0);
          if (next === guess) break;
          guess = next;
        }
        return guess;
      },
    });
  },
});
