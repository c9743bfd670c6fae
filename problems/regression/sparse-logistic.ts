import { z } from '../../core/schema.js';
import { defineProblemWith } from '../define.js';
import {
  lambdaOption,
  poseRegression,
  regressionFields,
  regressionOf,
  sparsityFields,
  type RegressionFields,
} from './pose.js';

/**
 * Minimises Σ log(1 + exp(−bᵢaᵢᵀx)) + λ Σ wⱼ|xⱼ|. Of the two labels in b, the larger counts as +1.
 *
 * @example const { x, intercept } = await sparseLogistic({ A, b: labels, lambda: 1, intercept: true }).solve();
 */
export const sparseLogistic = defineProblemWith<RegressionFields>()({
  name: 'sparse-logistic',
  summary: 'Sparse classification: Σ log(1 + exp(−bᵢaᵢᵀx)) + λ‖x‖₁.',
  options: z.strictObject({
    ...regressionFields,
    lambda: lambdaOption,
    l2: z.number().nonnegative().default(0).describe('the weight of a ridge (l2/2)‖x‖²'),
    ...sparsityFields,
  }),
  create: (data, context) => poseRegression(regressionOf('logistic', data, context), data, context),
});
