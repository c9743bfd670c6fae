import type { Spec } from '../../../core/contracts/plugin.js';
import type { CompositeProblem } from '../../../core/contracts/problem.js';
import type { Random } from '../../../core/contracts/services.js';
import { lasso, minimize, type IterateEvent } from '../../../index.js';
import { applied, gaussianMatrix, relativeError, sparseSignal, withNoise } from '../instances.js';
import type { DenseMatrix } from '../instances.js';
import type { Paper, Row } from '../paper.js';
import { figuresRow, meansOver, stepsOf } from '../recovery.js';

export interface Instance {
  readonly A: DenseMatrix;
  readonly b: Float64Array;
  readonly truth: Float64Array;
}

/** Unit-norm Gaussian columns, and non-zeros of deviation 2. The paper's size is at `scale` 1. */
export function instanceOf(random: Random, noise = 0, scale = 1): Instance {
  const [rows, columns] = [360 * scale, 1280 * scale];
  const { data, shape } = gaussianMatrix(random, rows, columns);
  const squares = new Float64Array(columns);
  data.forEach((value, i) => (squares[i % columns] += value ** 2));
  const A = { shape, data: data.map((value, i) => value / Math.sqrt(squares[i % columns])) };
  const truth = sparseSignal(random, columns, 40 * scale, () => 2 * random.normal());
  return { A, b: withNoise(random, applied(A, truth), noise), truth };
}

export function logSumProblem({ A, b }: Instance, epsilon: number, mu: number): CompositeProblem {
  return { smooth: { use: 'least-squares', A, b }, regularizer: { use: 'log-sum', epsilon, weight: 1 / mu } };
}

/** Algorithm 1 with the step 1/‖AᵀA‖_F that the paper's tables fit. ‖AAᵀ‖_F is the same, and cheaper. */
export function frobeniusDescent({ A: { data, shape } }: Instance): Spec {
  const [rows, columns] = shape;
  let squares = 0;
  for (let i = 0; i < rows; i++) {
    for (let k = 0; k <= i; k++) {
      let product = 0;
      for (let j = 0; j < columns; j++) product += data[i * columns + j] * data[k * columns + j];
      squares += (i === k ? 1 : 2) * product ** 2;
    }
  }
  return { use: 'forward-backward', step: 1 / Math.sqrt(squares) };
}

/** Algorithms 2 to 5. */
export const METHODS = {
  ipiano: 'ipiano',
  quadratic: { use: 'pdca-e', splitting: 'quadratic', restart: false },
  l1: { use: 'pdca-e', splitting: 'l1', restart: false },
  apg: 'monotone-apg',
} satisfies Record<string, Spec>;

/** Runs to the paper's stopping rule. */
export function recover(
  problem: CompositeProblem,
  algorithm: Spec,
  { tolerance = 1e-5, start }: { tolerance?: number; start?: Float64Array } = {},
): IterateEvent {
  const stop = { use: 'relative-change', tolerance, floor: 1 };
  return minimize(problem, { algorithm, stop, start, maxIterations: 10_000 }).solveSync();
}

/** The iterations, the relative error and the number of false non-zeros. */
export function scoreOf(last: IterateEvent, { truth }: Instance): number[] {
  const spurious = last.x.filter((value, j) => value !== 0 && truth[j] === 0).length;
  return [stepsOf(last), relativeError(last.x, truth), spurious];
}

function noiseFree(mu: number, trials: number, counts: number[], quality: number[]): Row[] {
  const ours = meansOver(trials, (random) => {
    const instance = instanceOf(random);
    const runs = Object.values(METHODS).map((method) => recover(logSumProblem(instance, 0.1, mu), method));
    return [...runs.map(stepsOf), runs[2].objective!, relativeError(runs[2].x, instance.truth)];
  });
  return [
    figuresRow(`ε 0.1, μ ${mu}, ${trials} trials: iterations of 2 / 3 / 4 / 5`, counts, ours.slice(0, 4)),
    figuresRow('The same: objective / error of 4', quality, ours.slice(4)),
  ];
}

function plainDescent(): Row {
  const ours = meansOver(2, (random) => {
    const instance = instanceOf(random);
    return [stepsOf(recover(logSumProblem(instance, 0.1, 100), frobeniusDescent(instance)))];
  });
  return figuresRow('ε 0.1, μ 100, 2 trials: iterations of 1', [3307], ours);
}

function noisy(name: string, paper: number[], run: (instance: Instance) => IterateEvent): Row {
  const ours = meansOver(4, (random) => {
    const instance = instanceOf(random, 0.03);
    return scoreOf(run(instance), instance);
  });
  return figuresRow(`Noise 0.03, ${name}: iterations / error / false non-zeros`, paper, ours);
}

function rivals(mu: number, paper: number[][]): Row[] {
  const penalised = (instance: Instance, regularizer: Spec): CompositeProblem => ({
    ...logSumProblem(instance, 0.5, mu),
    regularizer,
  });
  return [
    noisy(`μ ${mu}, log-sum`, paper[0], (instance) => recover(logSumProblem(instance, 0.5, mu), METHODS.l1)),
    noisy(`μ ${mu}, MCP`, paper[1], (instance) =>
      recover(penalised(instance, { use: 'mcp', weight: 1 / mu, gamma: 0.5 * mu }), METHODS.l1),
    ),
    noisy(`μ ${mu}, ℓ1 − ℓ2`, paper[2], (instance) =>
      recover(penalised(instance, { use: 'l1-minus-l2', weight: 1 / mu }), METHODS.apg, {
        start: lasso({ A: instance.A, b: instance.b, lambda: 1 / mu }).solveSync().x,
      }),
    ),
  ];
}

export default {
  authors: 'Prater-Bennette, Shen and Tripp',
  title: 'The Proximity Operator of the Log-Sum Penalty',
  run: () => [
    plainDescent(),
    ...noiseFree(100, 10, [226, 137, 187, 392], [1.018, 0.0106]),
    ...noiseFree(1000, 3, [1533, 286, 291, 3000], [0.102, 0.001]),
    ...rivals(10, [
      [147, 0.048, 0],
      [174, 0.021, 1],
      [33, 0.055, 17],
    ]),
    ...rivals(100, [
      [261, 0.032, 170],
      [420, 0.037, 223],
      [107, 0.046, 253],
    ]),
  ],
} satisfies Paper;
