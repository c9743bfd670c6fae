import type { Context } from '../../core/contracts/context.js';
import { option, z } from '../../core/schema.js';
import { penaltyWeightsOf, regressionFields, regressionOf, sparsityFields } from './pose.js';

/** The data of a regression that is solved for many λ. */
export const pathFields = {
  ...regressionFields,
  loss: z
    .enum(['least-squares', 'logistic'])
    .default('least-squares')
    .describe('the lasso, or sparse logistic regression'),
  lambdas: option
    .array('vector')
    .optional()
    .describe('the values of λ; by default they fall from the one at which x = 0'),
  count: z.int().positive().default(50).describe('the number of default values'),
  ratio: z
    .number()
    .gt(0)
    .lt(1)
    .optional()
    .describe('the smallest default value over the largest; 0.01 for wide data and 0.001 for tall'),
  l2: z.number().nonnegative().default(0).describe('the weight of a ridge (l2/2)‖x‖²'),
  ...sparsityFields,
};

export type PathData = z.output<z.ZodObject<typeof pathFields>>;

/** The largest |∂loss/∂xⱼ|/wⱼ at the model that has only its intercept. */
function largestLambda(data: PathData, context: Context): { largest: number; wide: boolean } {
  const regression = regressionOf(data.loss, data, context);
  const { operator, columns, level } = regression;
  const smooth = context.term(regression.smooth, operator.domain);
  const [x, slope] = [0, 1].map(() => context.allocate(operator.domain.size));
  smooth.gradient!(slope, x);
  if (data.intercept && data.loss === 'logistic') {
    // At 0 the intercept's slope is rows/2 less the number of positive labels.
    const positives = operator.range.size / 2 - slope[columns] / level;
    x[columns] = Math.log(positives / (operator.range.size - positives)) / level;
    smooth.gradient!(slope, x);
  }
  const weights = penaltyWeightsOf(regression, data, context);
  let largest = 0;
  for (let j = 0; j < columns; j++) {
    const size = operator.domain.complex
      ? Math.hypot(slope[2 * j], slope[2 * j + 1])
      : data.nonnegative
        ? -slope[j]
        : Math.abs(slope[j]);
    if (weights?.[j] !== 0) largest = Math.max(largest, size / (weights?.[j] ?? 1));
  }
  return { largest, wide: columns > operator.range.size };
}

export function lambdasOf(data: PathData, context: Context): number[] {
  if (data.lambdas) {
    const lambdas = [...context.array(data.lambdas, 'lambdas').data];
    const negative = lambdas.findIndex((lambda) => lambda < 0);
    if (negative >= 0)
      throw context.invalid(`lambdas[${negative}] is ${lambdas[negative]}, but λ must be ≥ 0.`);
    return lambdas;
  }
  const { largest, wide } = largestLambda(data, context);
  const { count, ratio = wide ? 1e-2 : 1e-3 } = data;
  return Array.from({ length: count }, (_, k) => largest * ratio ** (k / (count - 1 || 1)));
}
