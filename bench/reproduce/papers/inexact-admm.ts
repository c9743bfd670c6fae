import type { SpecObject } from '../../../core/contracts/plugin.js';
import type { CompositeProblem } from '../../../core/contracts/problem.js';
import { minimize, type IterateEvent } from '../../../index.js';
import { geometricMean, lassoProblem, listed, stepsOf } from '../block-runs.js';
import { mix, times, transposeTimes, withUnitColumns } from '../dense-algebra.js';
import {
  asDense,
  asMatrix,
  gaussianMatrix,
  mean,
  norm,
  seededRandom,
  sparseSignal,
  withNoise,
} from '../instances.js';
import { verdictOf, withinFactor, type Paper, type Row } from '../paper.js';

const SEEDS = [1, 2, 3, 4, 5];
const sigma = 0.99;

/** The paper's method with its settings for the lasso, and its baselines. */
export const METHODS = {
  proposed: { acceptance: { use: 'hybrid-projection', sigma }, inertia: 0.18966, relaxation: 1.4882 },
  plain: { acceptance: { use: 'hybrid-projection', sigma }, inertia: 0, relaxation: 1 },
  primalDr: { acceptance: { use: 'primal-dr', sigma } },
  relativeError: { acceptance: { use: 'relative-error', sigma } },
  absoluteError: { acceptance: { use: 'absolute-error', initial: 1 } },
};
export const FOR_LOGISTIC = { ...METHODS.proposed, inertia: 0.1, relaxation: 1.7606 };

const largest = (v: Float64Array): number => Math.max(...v.map(Math.abs));

/** A Gaussian design with unit columns, plus `correlation` times a matrix of rank 5. */
export function regression(seed: number, rows: number, columns: number, correlation: number) {
  const random = seededRandom(seed);
  const [G, U, V] = [
    [rows, columns],
    [rows, 5],
    [5, columns],
  ].map(([m, n]) => asMatrix(gaussianMatrix(random, m, n)));
  const raw = asDense(G.add(U.mmul(V).mul(correlation)));
  const response = withNoise(random, times(raw, sparseSignal(random, columns, 10)), 0.1);
  const [A, b] = [withUnitColumns(raw), mix([1 / norm(response), response])];
  const lambda = 0.1 * largest(transposeTimes(A, b));
  return { A, b, lambda, problem: lassoProblem(A, b, lambda) };
}

/** The correlated design with labels, and a last column of ones for the unpenalised bias. */
export function classification(seed: number): CompositeProblem {
  const { A, b } = regression(seed, 60, 500, 0.5);
  const labels = Array.from(b, (value) => Number(value > 0));
  const weight =
    0.1 *
    largest(
      transposeTimes(
        A,
        labels.map((label) => label - mean(labels)),
      ),
    );
  return {
    smooth: { use: 'logistic', A: asMatrix(A).addColumn(Array<number>(60).fill(1)), b: labels },
    regularizer: { use: 'l1', weight, weights: [...Array<number>(500).fill(1), 0] },
  };
}

/** A run to the paper's stop. Each inner step takes one prox, so `counts.prox` is the number of inner steps. */
export function solved(problem: CompositeProblem, method: object, penalty = 1): IterateEvent {
  const algorithm: SpecObject = { use: 'inexact-inertial-admm', penalty, ...method };
  return minimize(problem, {
    algorithm,
    stop: { use: 'kkt', tolerance: 1e-6 },
    maxIterations: 6000,
  }).solveSync();
}

/** Geometric means of the outer and the inner iterations. */
export function effort(problems: CompositeProblem[], method: object, penalty = 1): number[] {
  const ends = problems.map((problem) => solved(problem, method, penalty));
  return [geometricMean(ends.map(stepsOf)), geometricMean(ends.map(({ counts }) => counts.prox))];
}

export const correlatedLassos = (): CompositeProblem[] =>
  SEEDS.map((seed) => regression(seed, 60, 1000, 0.5).problem);

function ratioRow(claim: string, printed: number[], ours: number[], baseline: number[]): Row {
  const ratios = ours.map((count, i) => count / baseline[i]);
  return {
    claim: `${claim}: outer / inner`,
    paper: listed(printed, 2),
    ours: listed(ratios, 2),
    reproduces: verdictOf(ratios.map((ratio, i) => withinFactor(ratio, printed[i], 1.3))),
  };
}

function run(): Row[] {
  const [lassos, logistic] = [correlatedLassos(), [1, 2].map(classification)];
  const proposed = effort(lassos, METHODS.proposed);
  return [
    ratioRow('Lasso, against primDR', [0.525, 0.88], proposed, effort(lassos, METHODS.primalDr)),
    ratioRow('Lasso, against relerr', [0.577, 0.282], proposed, effort(lassos, METHODS.relativeError)),
    ...[1, 0.05].map((c) =>
      ratioRow(
        `Logistic, c = ${c}, against primDR`,
        [0.79, 0.4],
        effort(logistic, FOR_LOGISTIC, c),
        effort(logistic, METHODS.primalDr, c),
      ),
    ),
    ratioRow(
      'Logistic, c = 0.05, against absgeom',
      [0.59, 0.71],
      effort(logistic, FOR_LOGISTIC, 0.05),
      effort(logistic, METHODS.absoluteError, 0.05),
    ),
  ];
}

export default {
  authors: 'Alves, Eckstein, Geremia and Melo',
  title: 'Relative-error inertial-relaxed inexact versions of Douglas-Rachford and ADMM splitting algorithms',
  run,
} satisfies Paper;
