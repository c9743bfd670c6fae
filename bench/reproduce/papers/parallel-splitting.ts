import { admm, blockSolvers, sweep, ascendResidual } from '../../../algorithms/index.js';
import type { Spec } from '../../../core/contracts/plugin.js';
import type { BlockProblem } from '../../../core/contracts/problem.js';
import type { Random } from '../../../core/contracts/services.js';
import { listed, listedSmall, near, runFor, stepsUntil } from '../block-runs.js';
import { minus, mix, rankOf, supportOf } from '../dense-algebra.js';
import {
  lowRankPlusSparse,
  norm,
  randomSubset,
  relativeError,
  seededRandom,
  withNoise,
  type DenseMatrix,
} from '../instances.js';
import { verdictOf, withinFactor, type Paper, type Row } from '../paper.js';

/** Tao and Yuan's method: the last block exactly, then the others in parallel with η times the penalty. */
const vasalm = admm.derive('vasalm', (_, state) => {
  const solvers = blockSolvers(state, undefined);
  return {
    replace: {
      first: sweep(state, solvers, { range: [-1], feedback: 1 }),
      last: sweep(state, solvers, {
        range: [0, -1],
        feedback: 0,
        prepare: (step) => void (step.penalty *= 2.01),
      }),
      dual: ascendResidual(),
    },
  };
});

function maskOf(random: Random, length: number, share: number): Float64Array {
  const mask = new Float64Array(length);
  for (const index of randomSubset(random, length, Math.round(share * length))) mask[index] = 1;
  return mask;
}

/** ‖L‖_* + τ‖S‖₁ subject to L + S + Z = M and ‖Z‖ ≤ radius on the mask, with the methods at β = c·|Ω|/‖M‖₁. */
function posed({ data, shape }: DenseMatrix, mask: Float64Array, radius: number, c: number) {
  const M = data.map((value, i) => value * mask[i]);
  const penalty = (c * supportOf(mask).length) / M.reduce((sum, value) => sum + Math.abs(value), 0);
  const blocks = [
    { fn: 'nuclear' },
    { fn: { use: 'l1', weight: shape[0] ** -0.5 } },
    { fn: { use: 'l2-ball', radius, mask: { data: mask, shape } } },
  ];
  const methods = {
    vasalm: vasalm({ penalty }),
    first: { use: 'parallel-splitting-1', penalty, weights: 3 },
    second: { use: 'parallel-splitting-2', penalty, eta: 2.01 },
    corrected: { use: 'corrected-jacobi-admm', penalty, factor: 1.7 },
  };
  return { M, methods, problem: { blocks, rhs: { data: M, shape } } satisfies BlockProblem };
}

/** Rank 5% of the size, and 5% outliers of up to 500 among the 80% of the entries that are seen. */
export function synthetic(size: number, seed = 1) {
  const random = seededRandom(seed);
  const { M, lowRank } = lowRankPlusSparse(random, { rows: size, rank: size / 20, outliers: 0 });
  const mask = maskOf(random, size ** 2, 0.8);
  const [seen, sparse] = [supportOf(mask), new Float64Array(size ** 2)];
  for (const index of randomSubset(random, seen.length, size ** 2 / 20))
    sparse[seen[index]] = 1000 * random.uniform() - 500;
  return { lowRank, sparse, ...posed({ ...M, data: mix([1, lowRank], [1, sparse]) }, mask, 0, 0.08) };
}

/** 60 frames of 36×44: a textured background of rank 2 and a moving square, with noise and 30% of the pixels missing. */
export function clip() {
  const random = seededRandom(1);
  const shape = [36 * 44, 60] as const;
  const video = (value: (row: number, column: number, t: number, i: number) => number): Float64Array =>
    Float64Array.from({ length: shape[0] * 60 }, (_, i) =>
      value(Math.floor(i / 60 / 44), Math.floor(i / 60) % 44, i % 60, i),
    );
  const background = video(
    (row, column, t) =>
      (0.5 + 0.3 * Math.sin(row / 4) * Math.cos(column / 3)) *
      (1 + 0.1 * Math.sin(t / 9) * (column / 21.5 - 1)),
  );
  const frames = video((row, column, t, i) =>
    Math.abs(row - 2.5 - (t >> 1)) < 3 && Math.abs(column - 2.5 - Math.floor(0.63 * t)) < 3
      ? 1
      : background[i],
  );
  const mask = maskOf(random, frames.length, 0.7);
  const { M, methods, problem } = posed(
    { data: withNoise(random, frames, 1e-3), shape },
    mask,
    1e-3 * Math.sqrt(shape[0] + Math.sqrt(8 * shape[0])),
    0.01,
  );
  const after100 = (algorithm: Spec) => {
    const [L, S] = runFor(problem, algorithm, 100).blocks!;
    const residual = norm(minus(M, mix([1, L], [1, S])).map((value, i) => value * mask[i])) / norm(M);
    return { residual, error: relativeError(L, background), rank: rankOf({ data: L, shape }) };
  };
  return { methods, after100 };
}

function run(): Row[] {
  const { problem, methods, lowRank } = synthetic(300);
  const printed = [39, 35, 33, 50];
  const counts = Object.values(methods).map((method) =>
    stepsUntil(problem, method, near(lowRank, 1.05e-3), 400),
  );
  const video = clip();
  const [rival, first, second] = [video.methods.vasalm, video.methods.first, video.methods.second].map(
    (method) => video.after100(method).residual,
  );
  return [
    {
      claim: 'Every method recovers the low-rank part to 1e-3',
      paper: '4 of 4',
      ours: `${counts.filter(Number.isFinite).length} of 4`,
      reproduces: verdictOf(counts.map(Number.isFinite)),
    },
    {
      claim: 'SVDs to get there: VASALM / 1 / 2 / HYZ',
      paper: listed(printed),
      ours: listed(counts),
      reproduces: verdictOf(counts.map((count, i) => withinFactor(count, printed[i], 1.3))),
    },
    {
      claim: 'Video, residual after 100 iterations: VASALM / 1 / 2',
      paper: '1 ties VASALM, and 2 trails',
      ours: listedSmall([rival, first, second]),
      reproduces: verdictOf([withinFactor(first, rival, 1.1), second > first]),
    },
  ];
}

export default {
  authors: 'Tao',
  title: 'Some parallel splitting methods for separable convex programming with the O(1/t) convergence rate',
  run,
} satisfies Paper;
