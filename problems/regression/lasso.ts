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
 * Minimises ½‖Ax − b‖² + λ Σ wⱼ|xⱼ|. Nothing is centred or scaled unless `intercept` or `standardize` asks.
 *
 * @example const { x, gap } = await lasso({ A: [[1, 0], [0, 2]], b: [3, 0.1], lambda: 1 }).solve(); // x = [2, 0]
 */
export const lasso = defineProblemWith<RegressionFields>()({
  name: 'lasso',
  summary: 'Sparse regression: ½‖Ax − b‖² + λ‖x‖₁.',
  options: z.strictObject({ ...regressionFields, lambda: lambdaOption, ...sparsityFields }),
  create: (data, context) => poseRegression(regressionOf('least-squares', data, context), data, context),
});
