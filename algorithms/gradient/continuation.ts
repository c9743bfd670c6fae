import { defineWrapper } from '../../core/algorithm.js';
import { option, z } from '../../core/schema.js';
import { withContinuation } from '../stages/continuation.js';
import { forwardBackward } from './forward-backward.js';
import { builtIn } from '../../core/spec.js';

const schedule = {
  reduction: z.number().gt(0).lt(1).default(0.25).describe('the factor from one weight to the next'),
  accuracy: z.number().positive().default(0.05).describe('how well each level is solved'),
  patience: z.int().positive().default(100).describe('the most iterations at one level'),
};

/**
 * Runs any algorithm for f + g with g multiplied by a factor that falls from near λmax/λ to 1.
 *
 * @example lasso(data, { algorithm: continuation({ base: 'fista' }) })
 */
export const continuation = defineWrapper({
  name: 'continuation',
  summary: 'Any algorithm, begun with a heavier regularizer that is lightened step by step.',
  options: z.strictObject({ base: option.spec('algorithm').describe('the algorithm to run'), ...schedule }),
  create: ({ base, ...plan }, context, setting) => withContinuation(base, plan, context, setting),
});

/**
 * Wright, Nowak and Figueiredo, "Sparse Reconstruction by Separable Approximation": forward-backward with
 * Barzilai-Borwein steps, a non-monotone search and continuation.
 *
 * @example lasso(data, { algorithm: 'sparsa' })
 */
export const sparsa = defineWrapper({
  name: 'sparsa',
  summary: 'Forward-backward with Barzilai-Borwein steps and continuation.',
  options: z.strictObject(schedule),
  create: (plan, context, setting) =>
    withContinuation(forwardBackward({ step: builtIn('barzilai-borwein') }), plan, context, setting),
});
