import type { SolveOptions } from '../../../core/contracts/options.js';
import type { Spec } from '../../../core/contracts/plugin.js';
import type { Random } from '../../../core/contracts/services.js';
import { basisPursuit, defineStoppingRule, evaluate, lasso, type OperatorInput } from '../../../index.js';
import { applied, distance, partialDct, seededRandom, sparseSignal, withNoise } from '../instances.js';
import type { Paper, Row } from '../paper.js';
import { figuresRow, l1Norm, largestDifference, meansOver, productsOf, spanning } from '../recovery.js';

const NOISE = 0.1;
/** The lasso whose residual is about that of the constraint. */
const LAMBDA = 0.0685;
const MOST_ITERATIONS = 10_000;
export const RANGES = [20, 40, 60, 80, 100];

interface Instance {
  readonly A: OperatorInput;
  readonly b: Float64Array;
  readonly sigma: number;
}

/** An eighth of the rows of a DCT, and a fifth as many non-zeros, which span `decibels`. */
export function instanceOf(random: Random, length: number, decibels: number): Instance {
  const rows = length / 8;
  const A = partialDct(random, rows, length);
  const truth = sparseSignal(random, length, Math.round(rows / 5), spanning(decibels / 20));
  const b = withNoise(random, applied(A, truth), NOISE);
  return { A, b, sigma: NOISE * Math.sqrt(rows + 2 * Math.sqrt(2 * rows)) };
}

/** The paper's parameters μ, δ and T, and its stopping rule. */
export function planned(smoothing = 0.02, settling = 1e-7, stages = 4): SolveOptions {
  return {
    algorithm: { use: 'nesta', smoothing, settling, stages },
    stop: { use: 'objective-window', tolerance: settling },
  };
}

const below = defineStoppingRule<{ target: number }>({
  name: 'below',
  create: ({ target }) => ({ done: (progress) => progress.objective() <= target }),
});

/** Fixed-point continuation: shrinkage with a fixed step while λ falls. */
const FPC = { use: 'continuation', base: { use: 'forward-backward', step: 1.99 }, patience: MOST_ITERATIONS };
const RIVALS = { FISTA: { use: 'fista', step: 1, restart: false }, FPC, SpaRSA: 'sparsa' };

/** NESTA's mean calls to A and A*. Single draws at 100 dB scatter by half or more. */
export function callsOfNesta(length: number, decibels: number, { stages = 4, trials = 1 } = {}): number {
  const [calls] = meansOver(trials, (random) => [
    productsOf(basisPursuit(instanceOf(random, length, decibels), planned(0.02, 1e-7, stages)).solveSync()),
  ]);
  return calls;
}

/** A rival's calls until its lasso objective is as low as that of NESTA's answer. */
export function callsOfRival(length: number, decibels: number, rival: keyof typeof RIVALS): number {
  const { A, b, sigma } = instanceOf(seededRandom(1), length, decibels);
  const { x } = basisPursuit({ A, b, sigma }, planned()).solveSync();
  const stop = below({ target: evaluate({ use: 'least-squares', A, b }, x) + LAMBDA * l1Norm(x) });
  const algorithm: Spec = RIVALS[rival];
  const last = lasso(
    { A, b, lambda: LAMBDA },
    { algorithm, stop, maxIterations: MOST_ITERATIONS },
  ).solveSync();
  return last.status === 'stopped' ? productsOf(last) : Infinity;
}

/** At 100 dB, for μ = 0.2, 0.02 and 0.002: the relative ℓ1 error, the ℓ∞ error and the calls. */
export function accuracies(length: number): number[][] {
  const { A, b } = instanceOf(seededRandom(1), length, 100);
  const { x: best } = lasso({ A, b, lambda: LAMBDA }, { algorithm: 'sparsa', tolerance: 1e-10 }).solveSync();
  const sigma = distance(applied(A, best), b);
  return [1, 0.1, 0.01].map((scale) => {
    const last = basisPursuit({ A, b, sigma }, planned(0.2 * scale, 1e-6 * scale, 5)).solveSync();
    return [Math.abs(l1Norm(last.x) / l1Norm(best) - 1), largestDifference(last.x, best), productsOf(last)];
  });
}

const ACCURACIES = [
  [1.3e-4, 3.8, 659],
  [1.4e-5, 0.96, 1055],
  [1.6e-6, 0.64, 1537],
];

function overRanges(name: string, paper: number[], calls: (decibels: number) => number): Row {
  return figuresRow(`${name}: calls at ${RANGES.join(' / ')} dB`, paper, RANGES.map(calls));
}

function rivalRow(rival: keyof typeof RIVALS, paper: number[]): Row {
  const ours = [20, 100].map((decibels) => callsOfRival(4096, decibels, rival));
  return figuresRow(`${rival}: calls at 20 / 100 dB`, paper, ours);
}

export default {
  authors: 'Becker, Bobin and Candès',
  title: 'NESTA: A Fast and Accurate First-Order Method for Sparse Recovery',
  run: () => [
    overRanges('With continuation', [479, 551, 605, 658, 685], (range) =>
      callsOfNesta(16_384, range, { trials: 3 }),
    ),
    overRanges('Without', [446, 880, 1701, 4528, 14_647], (range) =>
      callsOfNesta(4096, range, { stages: 1, trials: 3 }),
    ),
    rivalRow('FISTA', [65, 13_160]),
    rivalRow('FPC', [416, 3866]),
    rivalRow('SpaRSA', [345, 706]),
    ...accuracies(16_384).map((ours, i) =>
      figuresRow(`μ = ${0.2 / 10 ** i}: ℓ1 error / ℓ∞ error / calls`, ACCURACIES[i], ours),
    ),
  ],
} satisfies Paper;
