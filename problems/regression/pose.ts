// What the regressions share: the design matrix, the penalty, and the way back to the data's own units.
import type { Numbers } from '../../core/contracts/arrays.js';
import type { Context } from '../../core/contracts/context.js';
import type { Operator } from '../../core/contracts/operator.js';
import type { Spec } from '../../core/contracts/plugin.js';
import type { PosedProblem } from '../../core/contracts/problem.js';
import { option, z } from '../../core/schema.js';
import { entryCount, spaceText } from '../../core/space.js';
import { builtIn } from '../../core/spec.js';
import type { DesignMatrix } from '../../operators/matrices/design-matrix.js';
import { readSystem } from '../../plugins/losses/data.js';

export const lambdaOption = z.number().nonnegative().describe('the weight λ of the penalty');

/** The data of every regression. */
export const regressionFields = {
  A: option.operator().describe('the data, one row for each observation'),
  b: option.array('vector').describe('the response'),
  intercept: z.boolean().default(false).describe('fit an unpenalised constant'),
  standardize: z
    .boolean()
    .default(false)
    .describe("penalise each column as if its standard deviation were 1; x stays in the data's units"),
};

export const sparsityFields = {
  nonnegative: z.boolean().default(false).describe('require x ≥ 0'),
  penaltyWeights: option
    .array('vector')
    .optional()
    .describe('a factor ≥ 0 on the penalty of each coefficient'),
};

export type RegressionData = z.output<z.ZodObject<typeof regressionFields>>;
export type SparsityData = z.output<z.ZodObject<typeof sparsityFields>>;

export interface RegressionFields {
  /** Present when the problem has one. */
  readonly intercept?: number;
}

export type Loss = 'least-squares' | 'logistic';

/** A regression's loss on its design matrix. */
export interface Regression {
  readonly operator: Operator;
  readonly smooth: Spec;
  /** The number of coefficients, without the intercept, whose columns come last. */
  readonly columns: number;
  /** The value in the intercept's column. */
  readonly level: number;
  readonly units: Pick<PosedProblem, 'variableOf' | 'present'>;
}

/** The labels as ±1, the larger being +1. */
export function signsOf(b: Float64Array, context: Context): Float64Array {
  const labels = [...new Set(b)].sort((first, second) => first - second);
  if (labels.length > 2)
    throw context.invalid(
      `b must hold two labels, but it has ${labels.length}, among them ${labels.slice(0, 3).join(', ')}.`,
    );
  return b.map((label) => ((labels.length === 2 ? label === labels[1] : label > 0) ? 1 : -1));
}

/** `rows` restricts it to some of the observations. */
export function regressionOf(
  loss: Loss,
  data: RegressionData & Partial<SparsityData>,
  context: Context,
  rows?: Numbers,
): Regression {
  const { A, intercept, standardize } = data;
  if (!intercept && !standardize && !rows) {
    const { operator, target } = readSystem(A, data.b, context);
    const b = { data: target.data, ...target.space };
    return {
      operator,
      smooth: builtIn(loss, { A: operator, b }),
      columns: entryCount(operator.domain),
      level: 1,
      units: {},
    };
  }
  const operator = context.operator(
    builtIn('design-matrix', { A, intercept, standardize, rows, mirror: data.nonnegative, balance: true }),
    null,
  ) as DesignMatrix;
  const { shifts, scales, level } = operator;
  const all = context.array(data.b, 'b');
  if (all.space.complex || (!rows && all.space.size !== operator.range.size)) {
    throw context.invalid(
      `A has ${operator.range.size} real rows, but b has ${spaceText(all.space)} values.`,
    );
  }
  const response = loss === 'logistic' ? signsOf(all.data, context) : all.data;
  const b = rows ? Float64Array.from(rows, (row) => response[row]) : response;
  if (loss === 'logistic' && intercept && b.every((label) => label === b[0])) {
    throw context.invalid('b has only one label, so the intercept would be infinite.');
  }
  // Taking the mean out of b keeps a large offset from drowning the rest in rounding.
  const offset = loss === 'least-squares' && intercept ? b.reduce((sum, value) => sum + value) / b.length : 0;
  for (let i = 0; i < b.length; i++) b[i] -= offset;
  const columns = scales.length;
  const shiftOf = (x: Float64Array): number => shifts.reduce((sum, shift, j) => sum + shift * x[j], 0);
  return {
    operator,
    smooth: builtIn(loss, { A: operator, b }),
    columns,
    level,
    units: {
      present(variable) {
        const x = scales.map((scale, j) => variable[j] / scale);
        return {
          x,
          shape: [columns],
          ...(intercept && {
            intercept: level * (variable[columns] - (variable[columns + 1] ?? 0)) + offset - shiftOf(x),
          }),
        };
      },
      variableOf(x, event) {
        if (x.length !== columns)
          throw context.invalid(`the start has ${x.length} values, but A has ${columns} columns.`);
        const constant = (event as RegressionFields | undefined)?.intercept;
        const last = constant === undefined ? 0 : (constant - offset + shiftOf(x)) / level;
        const parts = data.nonnegative ? [Math.max(last, 0), Math.max(-last, 0)] : [last];
        return Float64Array.from({ length: operator.domain.size }, (_, j) =>
          j < columns ? x[j] * scales[j] : parts[j - columns],
        );
      },
    },
  };
}

/** The weights of the ℓ1 penalty on the variable, or nothing where all are 1. */
export function penaltyWeightsOf(
  { columns, operator }: Regression,
  { penaltyWeights }: SparsityData,
  context: Context,
): Float64Array | undefined {
  const entries = entryCount(operator.domain);
  if (!penaltyWeights && entries === columns) return undefined;
  const weights = new Float64Array(entries).fill(1, 0, columns);
  if (!penaltyWeights) return weights;
  const given = context.array(penaltyWeights, 'penaltyWeights').data;
  if (given.length !== columns)
    throw context.invalid(`penaltyWeights has ${given.length} values, but A has ${columns} columns.`);
  const negative = given.findIndex((weight) => weight < 0);
  if (negative >= 0)
    throw context.invalid(`penaltyWeights[${negative}] is ${given[negative]}, but weights must be ≥ 0.`);
  weights.set(given);
  return weights;
}

export function poseRegression(
  regression: Regression,
  data: SparsityData & { lambda: number; l2?: number },
  context: Context,
): PosedProblem {
  const { smooth, columns, operator, units } = regression;
  const penalty = {
    weight: data.lambda,
    weights: penaltyWeightsOf(regression, data, context),
    nonnegative: data.nonnegative,
  };
  const l2Weights =
    entryCount(operator.domain) > columns
      ? new Float64Array(operator.domain.size).fill(1, 0, columns)
      : undefined;
  const regularizer = data.l2
    ? builtIn('elastic-net', { ...penalty, l2: data.l2, l2Weights })
    : builtIn('l1', penalty);
  return { problem: { smooth, regularizer }, ...units };
}
