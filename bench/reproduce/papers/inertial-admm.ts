import { relaxationFor } from '../../../algorithms/stages/inertia-bounds.js';
import type { SpecObject } from '../../../core/contracts/plugin.js';
import { listed, listedSmall, runUntil, stepsOf, type Test } from '../block-runs.js';
import { mix } from '../dense-algebra.js';
import { lowRankPlusSparse, mean, relativeError, seededRandom } from '../instances.js';
import { verdictOf, withinFactor, type Paper, type Row } from '../paper.js';

/** ADMM, GADMM, Chen's inertial ADMM, and the paper's method with constant and with adaptive inertia. */
export const METHODS: SpecObject[] = [
  { use: 'admm' },
  { use: 'relaxed-admm', relaxation: 1.6 },
  { use: 'inertial-proximal-admm', proximal: 'standard', inertia: 0.3 },
  { use: 'inertial-admm', inertia: 0.2 },
  { use: 'inertial-admm', inertia: { use: 'summable', cap: 0.05, scale: 1 } },
];
const NAMES = 'ADMM / GADMM / Chen / constant / adaptive';

/** The paper's stop: u, v and u + v have all changed by at most 1e-7. */
function atRest(feasibility: number): Test {
  let last: Float64Array[] | undefined;
  return (progress) => {
    const x = progress.x();
    const [u, v] = [x.slice(0, x.length / 2), x.slice(x.length / 2)];
    const before = last;
    last = [u, v, mix([1, u], [1, v])];
    return (
      last.every((now, i) => before && relativeError(now, before[i]) <= 1e-7) &&
      progress.residuals().feasibility <= feasibility
    );
  };
}

/** Robust PCA with rank and outliers at 5%, by each method. `feasibility` adds a test of the constraint to the stop. */
export function decompose(size: number, seed: number, feasibility = Infinity) {
  const { M, lowRank } = lowRankPlusSparse(seededRandom(seed), {
    rows: size,
    rank: size / 20,
    outliers: size ** 2 / 20,
    draw: (random) => 1000 * random.uniform() - 500,
  });
  const problem = { blocks: [{ fn: 'nuclear' }, { fn: { use: 'l1', weight: size ** -0.5 } }], rhs: M };
  return METHODS.map((method) => {
    const last = runUntil(problem, { ...method, penalty: 0.01 }, atRest(feasibility), 1000);
    return { steps: stepsOf(last), error: relativeError(last.blocks![0], lowRank), found: last.blocks![0] };
  });
}

function run(): Row[] {
  const [printedFactors, factors] = [
    [1.7874, 1.6019, 1.2496, 0.9243],
    [0.05, 0.1, 0.2, 0.3].map(relaxationFor),
  ];
  const [printed, large] = [[58, 45, 46, 48, 45], decompose(500, 1)];
  const draws = [1, 2, 3, 4, 5].map((seed) => decompose(100, seed, 1e-7));
  const means = METHODS.map((_, i) => mean(draws.map((draw) => draw[i].steps)));
  return [
    {
      claim: 'The relaxation that goes with inertia 0.05 / 0.1 / 0.2 / 0.3',
      paper: listed(printedFactors, 4),
      ours: listed(factors, 4),
      reproduces: listed(factors, 4) === listed(printedFactors, 4),
    },
    {
      claim: `Size 500, iterations: ${NAMES}`,
      paper: listed(printed),
      ours: listed(large.map(({ steps }) => steps)),
      reproduces: verdictOf(large.map(({ steps }, i) => withinFactor(steps, printed[i], 1.3))),
    },
    {
      claim: 'Size 500, error of the low-rank part',
      paper: 'about 1.6e-5',
      ours: listedSmall(large.map(({ error }) => error)),
      reproduces: verdictOf(large.map(({ error }) => error < 3 * 1.6e-5)),
    },
    {
      claim: `Size 100, mean of 5 draws: ${NAMES}`,
      paper: 'all four beat ADMM',
      ours: listed(means),
      reproduces: verdictOf(means.slice(1).map((count) => count < means[0])),
    },
  ];
}

export default {
  authors: 'Yang and Tang',
  title:
    'An inertial alternating direction method of multipliers for solving a two-block separable convex minimization problem',
  run,
} satisfies Paper;
