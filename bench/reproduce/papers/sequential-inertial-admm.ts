import type { Spec } from '../../../core/contracts/plugin.js';
import type { BlockProblem } from '../../../core/contracts/problem.js';
import { minimize } from '../../../index.js';
import { divergesAt, listed, NEGATED, stepsOf, stepsUntil, type Test } from '../block-runs.js';
import { joined, minus, mix, rankOf, supportOf, times, transposeTimes } from '../dense-algebra.js';
import {
  distance,
  gaussianMatrix,
  lowRankPlusSparse,
  norm,
  seededRandom,
  sparseSignal,
  withNoise,
} from '../instances.js';
import { verdictOf, withinFactor, type Paper, type Row } from '../paper.js';

export const SPLI = { use: 'spli-admm', penalty: 5, damping: 1, inertia: 0.3 };
/** With the paper's τ on the last block too, where the library would raise it. */
export const PRINTED_SCLI = { ...SPLI, use: 'scli-admm', lastDamping: 1 };

/** Σ √σ(L) + α‖S‖₁ + 500‖T − M‖² subject to L + S = T. */
export function decomposition(size: number, rank: number, density: number, seed = 1) {
  const { M, lowRank, sparse } = lowRankPlusSparse(seededRandom(seed), {
    rows: size,
    rank,
    outliers: Math.round(density * size ** 2),
    draw: (random) => random.normal(),
  });
  const truth = joined([lowRank, sparse, M.data]);
  const problem: BlockProblem = {
    blocks: [
      { fn: { use: 'spectral', fn: 'l-half' } },
      { fn: { use: 'l1', weight: 0.2 / Math.sqrt(size) } },
      { fn: 'zero', operator: NEGATED },
    ],
    coupling: { use: 'least-squares', operators: [null, null, 'identity'], b: M, weight: 1000 },
    rhs: { data: new Float64Array(size * size), shape: M.shape },
  };
  const solve = (algorithm: Spec) => {
    const last = minimize(problem, {
      algorithm,
      stop: { use: 'relative-change', tolerance: 1e-8, offset: 1 },
      maxIterations: 3000,
    }).solveSync();
    return {
      steps: stepsOf(last),
      error: distance(last.x, truth) / (norm(truth) + 1),
      rank: rankOf({ data: last.blocks![0], shape: M.shape }),
      nonzeros: supportOf(last.blocks![1]).length,
    };
  };
  return { problem, solve };
}

/** f(x₁) + ½‖x₂‖² + ½‖B₁x₁ + B₂x₂ + y‖² subject to A₁x₁ + A₂x₂ + y = b, with a test that its KKT residual is 1e-8 for f = Σ √|x₁|. */
export function coupled(fn = 'l-half', seed = 1) {
  const random = seededRandom(seed);
  const [A, B] = [0, 1].map(() => [0, 1].map(() => gaussianMatrix(random, 100, 20, 0.1)));
  const planted = sparseSignal(random, 20, 2, () => 5 * random.normal());
  const b = withNoise(random, minus(times(A[0], planted), times(B[0], planted)), 0.01);
  const problem: BlockProblem = {
    blocks: [{ fn, operator: A[0] }, { fn: 'squared-l2', operator: A[1] }, { fn: 'zero' }],
    coupling: { use: 'least-squares', operators: [...B, 'identity'] },
    rhs: b,
  };
  const critical: Test = (progress) => {
    const [x, multiplier] = [progress.x(), progress.multiplier()!];
    const [first, second, y] = [x.subarray(0, 20), x.subarray(20, 40), x.subarray(40)];
    const [w, image] = [B, A].map((C) => mix([1, times(C[0], first)], [1, times(C[1], second)], [1, y]));
    const [slope, other] = [0, 1].map((i) =>
      mix([1, transposeTimes(A[i], multiplier)], [1, transposeTimes(B[i], w)]),
    );
    const onSupport = supportOf(first).map(
      (j) => slope[j] + Math.sign(first[j]) / (2 * Math.sqrt(Math.abs(first[j]))),
    );
    return [onSupport, mix([1, other], [1, second]), mix([1, w], [1, multiplier]), minus(image, b)].every(
      (violation) => norm(violation) <= 1e-8,
    );
  };
  const steps = (use: string, inertia: number) =>
    stepsUntil(problem, { use, inertia, penalty: 3, damping: 10 }, critical, 2000);
  return { A, B, b, problem, steps };
}

const TABLE = [
  { rank: 5, density: 0.05, counts: [358, 509], error: 3.34e-6 },
  { rank: 10, density: 0.1, counts: [671, 760], error: 2.74e-6 },
  { rank: 20, density: 0.05, counts: [640, 742], error: 1.91e-6 },
];

function tableRows({ rank, density, counts, error }: (typeof TABLE)[number]): Row[] {
  const { solve } = decomposition(100, rank, density);
  const [ours, plain] = [solve(SPLI), solve({ ...SPLI, inertia: 0, lastDamping: 0 })];
  const setting = `Rank ${rank}, density ${density}`;
  return [
    {
      claim: `${setting}: error and rank`,
      paper: `${error.toExponential(2)}, ${rank}`,
      ours: `${ours.error.toExponential(2)}, ${ours.rank}`,
      reproduces: verdictOf([withinFactor(ours.error, error, 1.3), ours.rank === rank]),
    },
    {
      claim: `${setting}: iterations with / without inertia`,
      paper: listed(counts),
      ours: listed([ours.steps, plain.steps]),
      reproduces: verdictOf([ours.steps < plain.steps, withinFactor(ours.steps, counts[0], 1.3)]),
    },
  ];
}

function run(): Row[] {
  const failure = divergesAt(decomposition(100, 5, 0.05).problem, PRINTED_SCLI, 100);
  const { steps } = coupled();
  const counts = [steps('spli-admm', 0.15), steps('scli-admm', 0.15), steps('spli-admm', 0)];
  return [
    ...TABLE.flatMap(tableRows),
    {
      claim: 'Rank 5, density 0.05: SCLI with the printed parameters',
      paper: '358 iterations',
      ours: failure < Infinity ? `diverges at iteration ${failure}` : 'does not diverge',
      reproduces: failure === Infinity,
    },
    {
      claim: 'Coupled ℓ½ problem: SPLI / SCLI / no inertia',
      paper: '222 / 229 / 235',
      ours: listed(counts),
      reproduces: verdictOf([Math.max(counts[0], counts[1]) < counts[2], withinFactor(counts[0], 222, 1.3)]),
    },
  ];
}

export default {
  authors: 'Xue, Yang, Ma and Dang',
  title:
    'Sequential inertial linear ADMM algorithm for nonconvex and nonsmooth multiblock problems with nonseparable structure',
  run,
} satisfies Paper;
