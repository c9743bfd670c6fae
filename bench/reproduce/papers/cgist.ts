import type { Spec } from '../../../core/contracts/plugin.js';
import type { Random } from '../../../core/contracts/services.js';
import { lasso, type OperatorInput } from '../../../index.js';
import { applied, gaussianMatrix, partialDct, randomSign, sparseSignal, withNoise } from '../instances.js';
import type { Paper, Row } from '../paper.js';
import { exactLasso, figuresRow, meansOver, productsOf, withinError, type LassoData } from '../recovery.js';

const LENGTH = 1000;

export const METHODS = {
  FBS: { use: 'forward-backward', step: { use: 'fixed', factor: 1.9 } },
  TwIST: { use: 'twist', a: 1.9, b: 3.9 },
  CGIST0: { use: 'cgist0', search: false },
  CGIST: { use: 'cgist', search: false },
} satisfies Record<string, Spec>;
type Method = keyof typeof METHODS;

function spikes(random: Random, A: OperatorInput, count: number, lambda: number, noise: number): LassoData {
  const b = withNoise(random, applied(A, sparseSignal(random, LENGTH, count, randomSign)), noise);
  return { A, b, lambda };
}

const decay = { use: 'diagonal', values: Array.from({ length: LENGTH }, (_, i) => (i + 1) ** -0.7) };

export const PROBLEMS = {
  DCT: (random) => spikes(random, partialDct(random, 200, LENGTH), 20, 0.04, 0.01),
  Gaussian: (random) => spikes(random, gaussianMatrix(random, 100, LENGTH), 10, 10, 0.01),
  Deconvolution: (random) =>
    spikes(random, { use: 'compose', operators: [decay, 'dct'], shape: [LENGTH] }, 20, 0.002, 1e-5),
} satisfies Record<string, (random: Random) => LassoData>;
type Problem = keyof typeof PROBLEMS;

/** The products with A and A* until the relative error is below `error`. */
export function productsUntil(data: LassoData, best: Float64Array, algorithm: Spec, error = 1e-6): number {
  const last = lasso(data, { algorithm, stop: withinError(best, error) }).solveSync();
  return last.status === 'stopped' ? productsOf(last) : Infinity;
}

export function meanProducts(problem: Problem, methods: readonly Method[], trials: number): number[] {
  return meansOver(trials, (random) => {
    const data = PROBLEMS[problem](random);
    const best = exactLasso(data);
    return methods.map((method) => productsUntil(data, best, METHODS[method]));
  });
}

function compare(problem: Problem, trials: number, paper: Partial<Record<Method, number>>): Row {
  const methods = Object.keys(paper) as Method[];
  const claim = `${problem}, ${trials} trials: ${methods.join(' / ')}`;
  return figuresRow(claim, Object.values(paper), meanProducts(problem, methods, trials));
}

export default {
  authors: 'Goldstein and Setzer',
  title: 'High-Order Methods for Basis Pursuit',
  run: () => [
    compare('DCT', 60, { FBS: 126.9, TwIST: 131.2, CGIST0: 48.1, CGIST: 38 }),
    compare('Gaussian', 60, { FBS: 824.8, TwIST: 209.8, CGIST0: 121.8, CGIST: 100.4 }),
    compare('Deconvolution', 20, { CGIST0: 226.8, CGIST: 144.2 }),
    compare('Deconvolution', 3, { FBS: 1980.2, TwIST: 1168 }),
  ],
} satisfies Paper;
