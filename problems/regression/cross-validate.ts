import type { Context } from '../../core/contracts/context.js';
import type { PosedProblem } from '../../core/contracts/problem.js';
import { z } from '../../core/schema.js';
import { defineProblemWith } from '../define.js';
import { foldsOf, scorer } from './folds.js';
import { lambdasOf, pathFields } from './lambdas.js';
import { poseRegression, regressionOf } from './pose.js';
import type { PathFields } from './regularization-path.js';

export interface CrossValidationFields extends PathFields {
  /** The fold that is being fitted; absent in the final fit on all rows. */
  readonly fold?: number;
  /** In the final fit: every λ tried, its mean error on held-out rows, and that mean's standard error. */
  readonly lambdas?: readonly number[];
  readonly errors?: readonly number[];
  readonly standardErrors?: readonly number[];
  /** With `onlyFold`, once it has come to its last λ: that fold's error for each λ. */
  readonly foldErrors?: readonly number[];
}

export const DEFAULT_FOLDS = 5;

const options = z.strictObject({
  ...pathFields,
  folds: z.int().min(2).default(DEFAULT_FOLDS).describe('the number of folds'),
  seed: z.int().default(0).describe('seeds the shuffle of the rows'),
  rule: z
    .enum(['best', 'one-standard-error'])
    .default('best')
    .describe('the λ with the least error, or the largest within one standard error of it'),
  onlyFold: z
    .int()
    .nonnegative()
    .optional()
    .describe('fit this fold alone, counting from 0; the last event has its foldErrors'),
  foldErrors: z
    .array(z.array(z.number()))
    .optional()
    .describe("each fold's errors from runs with onlyFold; only the final fit is then made"),
});

/** `scores` has a row for each λ and a column for each fold. */
function choose(
  lambdas: number[],
  scores: Float64Array,
  { folds, rule }: z.output<typeof options>,
): Omit<CrossValidationFields, 'intercept'> {
  const rows = lambdas.map((_, index) => [...scores.subarray(index * folds, (index + 1) * folds)]);
  const errors = rows.map((row) => row.reduce((sum, score) => sum + score) / folds);
  const standardErrors = rows.map((row, index) =>
    Math.sqrt(row.reduce((sum, score) => sum + (score - errors[index]) ** 2, 0) / (folds - 1) / folds),
  );
  const best = errors.indexOf(Math.min(...errors));
  const allowed = errors[best] + (rule === 'best' ? 0 : standardErrors[best]);
  return {
    lambda: Math.max(...lambdas.filter((_, index) => errors[index] <= allowed)),
    lambdas,
    errors,
    standardErrors,
  };
}

/**
 * Chooses λ by k-fold cross-validation along a path, then fits all rows with it; the last event is that fit.
 * The loss is a sum over rows, so a fold's penalties are scaled by its share of them.
 *
 * @example const { lambda, x, errors } = await crossValidate({ A, b, intercept: true, folds: 10 }).solve();
 */
export const crossValidate = defineProblemWith<CrossValidationFields>()({
  name: 'cross-validate',
  summary: 'A sparse regression whose λ is chosen by cross-validation.',
  options,
  create(data, first) {
    // This also checks A against b, which the folds then take on trust.
    regressionOf(data.loss, data, first);
    const lambdas = lambdasOf(data, first);
    const folds = foldsOf(data, first);
    const scores = new Float64Array(lambdas.length * folds.length);

    const { onlyFold, foldErrors } = data;
    if (onlyFold !== undefined && (onlyFold >= folds.length || foldErrors))
      throw first.invalid(`onlyFold must be below ${folds.length}, and cannot go with foldErrors.`);
    if (
      foldErrors &&
      (foldErrors.length !== folds.length || foldErrors.some(({ length }) => length !== lambdas.length))
    )
      throw first.invalid(`foldErrors must have ${folds.length} lists of ${lambdas.length} errors.`);
    foldErrors?.forEach((own, fold) =>
      own.forEach((error, index) => (scores[index * folds.length + fold] = error)),
    );

    const poseFinal = (context: Context): PosedProblem => {
      const chosen = choose(lambdas, scores, data);
      const posed = poseRegression(
        regressionOf(data.loss, data, context),
        { ...data, lambda: chosen.lambda },
        context,
      );
      return {
        ...posed,
        cold: true,
        next: () => undefined,
        present: (x) => ({ ...posed.present?.(x), ...structuredClone(chosen) }),
      };
    };

    const pose = (fold: number, index: number, context: Context): PosedProblem => {
      if (index === lambdas.length) return pose(fold + 1, 0, context);
      if (fold >= folds.length) return poseFinal(context);
      const { training, testing } = folds[fold];
      const share = training.length / (training.length + testing.length);
      const posed = poseRegression(
        regressionOf(data.loss, data, context, training),
        { ...data, lambda: share * lambdas[index], l2: share * data.l2 },
        context,
      );
      const score = scorer(data, folds[fold], context);
      const ends = fold === onlyFold && index === lambdas.length - 1;
      return {
        ...posed,
        cold: index === 0,
        present(x) {
          const fit = { x, ...posed.present?.(x), lambda: lambdas[index], fold };
          if (!ends) return fit;
          const errors = lambdas.map((_, k) => (k < index ? scores[k * folds.length + fold] : score(fit)));
          return { ...fit, foldErrors: errors };
        },
        next(fit) {
          scores[index * folds.length + fold] = score(fit);
          return ends ? undefined : (next) => pose(fold, index + 1, next);
        },
      };
    };
    return foldErrors ? poseFinal(first) : pose(onlyFold ?? 0, 0, first);
  },
});
