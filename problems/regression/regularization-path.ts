import type { Context } from '../../core/contracts/context.js';
import type { PosedProblem } from '../../core/contracts/problem.js';
import { z } from '../../core/schema.js';
import { defineProblemWith } from '../define.js';
import { lambdasOf, pathFields } from './lambdas.js';
import { poseRegression, regressionOf, type RegressionFields } from './pose.js';

export interface PathFields extends RegressionFields {
  readonly lambda: number;
}

/**
 * Solves a regression for one λ after another, each from the last one's answer. Each λ is a revision, and by
 * default gives one event, with its `lambda`.
 *
 * @example regularizationPath({ A, b, count: 20 }).subscribe(({ lambda, x }) => draw(lambda, x));
 */
export const regularizationPath = defineProblemWith<PathFields>()({
  name: 'regularization-path',
  summary: 'A sparse regression for a falling sequence of λ, warm-started.',
  options: z.strictObject(pathFields),
  create(data, first) {
    const lambdas = lambdasOf(data, first);
    const pose = (index: number, context: Context): PosedProblem => {
      const lambda = lambdas[index];
      const posed = poseRegression(regressionOf(data.loss, data, context), { ...data, lambda }, context);
      return {
        ...posed,
        revisions: true,
        present: (x) => ({ ...posed.present?.(x), lambda }),
        next: () => (index + 1 < lambdas.length ? (next) => pose(index + 1, next) : undefined),
      };
    };
    return pose(0, first);
  },
});
