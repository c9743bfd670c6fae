import { option, z } from '../../core/schema.js';
import { builtIn } from '../../core/spec.js';
import { defineProblemWith } from '../define.js';
import { lambdaOption, regressionFields, regressionOf, type RegressionFields } from '../regression/pose.js';

/**
 * Minimises ½‖Ax − b‖² + λ Σ w_g‖x_g‖ over consecutive groups of coefficients.
 *
 * @example const { x } = await groupLasso({ A, b, lambda: 1, groupSizes: [3, 3, 4] }).solve();
 */
export const groupLasso = defineProblemWith<RegressionFields>()({
  name: 'group-lasso',
  summary: 'Regression with whole groups left out: ½‖Ax − b‖² + λ Σ ‖x_g‖.',
  options: z.strictObject({
    ...regressionFields,
    lambda: lambdaOption,
    groupSizes: option.array('vector').describe('the number of coefficients in each group, in order'),
    groupWeights: option.array('vector').optional().describe('a factor ≥ 0 on the penalty of each group'),
  }),
  create(data, context) {
    const { smooth, units, columns } = regressionOf('least-squares', data, context);
    const sizes = [...context.array(data.groupSizes, 'groupSizes').data];
    const total = sizes.reduce((sum, size) => sum + size);
    if (total !== columns)
      throw context.invalid(`groupSizes add up to ${total}, but A has ${columns} columns.`);
    const weights = data.groupWeights
      ? [...context.array(data.groupWeights, 'groupWeights').data]
      : sizes.map(() => 1);
    if (weights.length !== sizes.length)
      throw context.invalid(
        `groupWeights has ${weights.length} values, but there are ${sizes.length} groups.`,
      );
    const groups = data.intercept
      ? { groupSizes: [...sizes, 1], groupWeights: [...weights, 0] }
      : { groupSizes: sizes, groupWeights: weights };
    return {
      problem: { smooth, regularizer: builtIn('group', { weight: data.lambda, ...groups }) },
      ...units,
    };
  },
});
