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
 * Minimises ½‖Ax − b‖² + λ Σ wⱼ|xⱼ| + (l2/2)‖x‖².
 *
 * @example const { x } = await elasticNet({ A, b, lambda: 1, l2: 0.5 }).solve();
 */
export const elasticNet = defineProblemWith<RegressionFields>()({
  name: 'elastic-net',
  summary: 'The lasso with a ridge: ½‖Ax − b‖² + λ‖x‖₁ + (l2/2)‖x‖².',
  options: z.strictObject({
    ...regressionFields,
    lambda: lambdaOption,
    l2: z.number().nonnegative().describe('the weight of the ridge'),
    ...sparsityFields,
  }),
  create: (data, context) => poseRegression(regressionOf('least-squares', data, context), data, context),
});
