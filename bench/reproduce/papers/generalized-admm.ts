import { tap } from 'rxjs';
import { consensusAdmm, jacobiProximalAdmm } from '../../../algorithms/index.js';
import type { Spec } from '../../../core/contracts/plugin.js';
import type { BlockProblem } from '../../../core/contracts/problem.js';
import {
  eventsOf,
  listed,
  listedSmall,
  minimiserOf,
  near,
  NEGATED,
  plantedPursuit,
  runFor,
  stepsUntil,
} from '../block-runs.js';
import { joined, mix, times, transposeTimes, withUnitColumns } from '../dense-algebra.js';
import {
  distance,
  gaussianMatrix,
  gaussianVector,
  norm,
  orthonormalRows,
  relativeError,
  seededRandom,
  sparseSignal,
  withNoise,
} from '../instances.js';
import { verdictOf, type Paper, type Row } from '../paper.js';

const ratiosOf = (values: number[]): number[] => values.slice(1).map((value, k) => value / values[k]);

/** ‖x‖₁ + 0.1‖x‖² + ‖Ax − b‖²/0.02, whose smooth part has ν = 0.2 and L = 100.2. */
export function elasticNet(): { problem: BlockProblem; best: Float64Array; multiplier: Float64Array } {
  const random = seededRandom(1);
  const A = orthonormalRows(random, 250, 1000);
  const b = withNoise(random, times(A, sparseSignal(random, 1000, 25)), 1e-3);
  const fn = { use: 'add-quadratic', fn: { use: 'least-squares', A, b, weight: 100 }, weight: 0.2 };
  const best = minimiserOf({ smooth: fn, regularizer: 'l1' }, 1000);
  return {
    problem: { blocks: [{ fn: 'l1', operator: NEGATED }, { fn }], rhs: new Float64Array(1000) },
    best,
    multiplier: mix([-0.2, best], [-100, transposeTimes(A, mix([1, times(A, best)], [-1, b]))]),
  };
}

/** The factor by which each of 200 iterations shrinks β‖x − x*‖² + ‖y − y*‖²/β, at β = 100. */
export async function elasticNetRatios({
  problem,
  best,
  multiplier,
}: ReturnType<typeof elasticNet>): Promise<number[]> {
  const events = await eventsOf(problem, { use: 'generalized-admm', penalty: 100 }, 200);
  return ratiosOf(
    events.map(
      (event) =>
        100 * distance(event.blocks![1], best) ** 2 + distance(event.multiplier!, multiplier) ** 2 / 100,
    ),
  );
}

/** The same factors for five parts of 600 rows at β = 10, and the relative error after 50 iterations. */
export function consensusLasso(): { ratios: number[]; error: number } {
  const random = seededRandom(1);
  const parts = Array.from({ length: 5 }, () => withUnitColumns(gaussianMatrix(random, 600, 500)));
  const truth = sparseSignal(random, 500, 250);
  const data = parts.map((A) => withNoise(random, times(A, truth), Math.sqrt(1e-3)));
  const A = { data: joined(parts.map((part) => part.data)), shape: [3000, 500] };
  const problem = { smooth: { use: 'least-squares', A, b: joined(data), weight: 10 }, regularizer: 'l1' };
  const best = minimiserOf(problem, 150);
  const multiplier = joined(
    parts.map((part, i) => transposeTimes(part, mix([-10, times(part, best)], [10, data[i]]))),
  );
  const distances: number[] = [];
  const watched = consensusAdmm.derive('watched', {
    after: {
      dual: tap(({ slots: { current } }) =>
        distances.push(
          50 * distance(current.parts[1], best) ** 2 + distance(current.y, multiplier) ** 2 / 10,
        ),
      ),
    },
  });
  const { x } = runFor(problem, watched({ penalty: 10, partition: 5 }), 50);
  return { ratios: ratiosOf(distances), error: relativeError(x, best) };
}

/** The objective and ‖Σ xᵢ‖ after 200 iterations of the tuned Jacobi method, VSADMM and the corrected Jacobi method. */
export function exchange(): { objectives: number[]; residuals: number[] } {
  const random = seededRandom(1);
  const trades = Array.from({ length: 99 }, () => gaussianVector(random, 100));
  const blocks = [...trades, mix(...trades.map((trade) => [-1, trade] as const))].map((trade) => {
    const A = gaussianMatrix(random, 80, 100);
    return { fn: { use: 'least-squares', A, b: times(A, trade) } };
  });
  const ends = [
    { use: 'jacobi-proximal-admm', proximal: 'standard', weights: 9.9, penalty: 0.01 },
    { use: 'variable-splitting-admm', penalty: 1 },
    { use: 'corrected-jacobi-admm', penalty: 0.01 },
  ].map((algorithm) => runFor({ blocks, rhs: new Float64Array(100) }, algorithm, 200));
  return {
    objectives: ends.map(({ objective }) => objective),
    residuals: ends.map((end) => norm(mix(...end.blocks!.map((block) => [1, block] as const)))),
  };
}

/** Basis pursuit at the thesis's β = 10/‖c‖₁, with the count of the steps that the tuning has undone. */
export function pursuit(rows: number, columns: number, count: number, partition: number) {
  const random = seededRandom(1);
  const { problem, truth, b } = plantedPursuit(random, gaussianMatrix(random, rows, columns), count);
  const penalty = 10 / b.reduce((sum, value) => sum + Math.abs(value), 0);
  const undone = { steps: 0 };
  const watched = jacobiProximalAdmm.derive('watched', {
    after: {
      correction: tap(
        ({ slots }) => (undone.steps += Number(distance(slots.current.flat, slots.last.flat) === 0)),
      ),
    },
  });
  return {
    undone,
    steps: (algorithm: Spec, error: number, most: number) =>
      stepsUntil(problem, algorithm, near(truth, error), most),
    tuned: watched({ penalty, partition, weights: 0.1 * partition }),
    safe: jacobiProximalAdmm({ penalty, partition, tuning: false }),
    corrected: { use: 'corrected-jacobi-admm', penalty, partition: columns },
    split: { use: 'variable-splitting-admm', penalty, partition },
  };
}

async function rateRows(): Promise<Row[]> {
  const net = await elasticNetRatios(elasticNet());
  const [worst, consensus] = [Math.max(...net), Math.max(...consensusLasso().ratios)];
  return [
    {
      claim: 'Elastic net: no ratio is above the global bound',
      paper: '0.996',
      ours: worst.toFixed(3),
      reproduces: worst <= 0.996,
    },
    {
      claim: 'Elastic net: the last ratio is within the bound on the support',
      paper: '0.817',
      ours: net.at(-1)!.toFixed(3),
      reproduces: net.at(-1)! <= 0.817,
    },
    {
      claim: 'Consensus lasso: the largest ratio',
      paper: '0.779',
      ours: consensus.toFixed(3),
      reproduces: verdictOf([consensus <= 0.779, consensus > 0.7]),
    },
  ];
}

function parallelRows(): Row[] {
  const { objectives } = exchange();
  const small = pursuit(300, 1000, 60, 100);
  const counts = [small.tuned, small.corrected, small.split].map((algorithm) =>
    small.steps(algorithm, 1e-4, 600),
  );
  const large = pursuit(1000, 2000, 20, 80);
  const [printed, ours] = [
    [23, 30, 86, 234],
    [1e-1, 1e-2, 1e-3, 1e-4].map((error) => large.steps(large.tuned, error, 600)),
  ];
  return [
    {
      claim: 'Exchange, objective after 200 iterations: tuned Jacobi / VSADMM / corrected Jacobi',
      paper: 'the first is lowest',
      ours: listedSmall(objectives),
      reproduces: objectives[0] === Math.min(...objectives),
    },
    {
      claim: 'Basis pursuit, iterations to 1e-4: tuned Jacobi / corrected Jacobi / VSADMM',
      paper: 'VSADMM is far behind',
      ours: listed(counts),
      reproduces: counts[2] > 2 * Math.max(counts[0], counts[1]),
    },
    {
      claim: 'Large basis pursuit, iterations to 1e-1 / 1e-2 / 1e-3 / 1e-4',
      paper: listed(printed),
      ours: listed(ours),
      reproduces: verdictOf(ours.map((count, i) => count <= printed[i])),
    },
  ];
}

export default {
  authors: 'Deng',
  title:
    'Generalizations of the Alternating Direction Method of Multipliers for Large-Scale and Distributed Optimization',
  run: async () => [...(await rateRows()), ...parallelRows()],
} satisfies Paper;
