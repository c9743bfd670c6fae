import type { Spec } from '../../../core/contracts/plugin.js';
import type { Problem } from '../../../core/contracts/problem.js';
import { withContext } from '../../../core/context/with-context.js';
import { alignImages } from '../../../index.js';
import { solverContainer } from '../../../problems/container.js';
import { misalignedViews, waves } from '../alignment-instance.js';
import { eventsOf, listed, NEGATED } from '../block-runs.js';
import { columnsAt, scaledMatrix, solved, supportOf, times } from '../dense-algebra.js';
import { distance, gaussianMatrix, seededRandom, sparseSignal, withNoise } from '../instances.js';
import { verdictOf, withinFactor, type Paper, type Row } from '../paper.js';

/** The weights δ and δ′ of the data term without and with the factor κ = δ/δ′ on the objective. */
const [DELTA, SCALED_DELTA] = [2e-4, 0.3];

/** r(x) + ‖Mx − v‖²/(2δ) by both methods: the PSNR after 150 steps, and the step from which it is within 0.1 dB of that. */
export async function sparseRecovery(rows: number, density: number) {
  const random = seededRandom(1);
  const raw = gaussianMatrix(random, rows, 1000);
  const truth = sparseSignal(random, 1000, 1000 * density, () => random.uniform());
  const gain = withContext('norm', { container: solverContainer() }, (context) =>
    context.norm(context.operator(raw, null)),
  );
  const M = scaledMatrix(1 / gain, raw);
  const v = withNoise(random, times(M, truth), 0.1 / gain);
  const psnr = (error: number): number =>
    10 * Math.log10((Math.max(...truth) ** 2 * truth.length) / error ** 2);
  const course = async (problem: Problem, algorithm: Spec) => {
    const values = (await eventsOf(problem, algorithm, 150)).map(({ x }) =>
      psnr(distance(x.subarray(0, 1000), truth)),
    );
    const last = values.at(-1)!;
    return { psnr: last, steps: values.findLastIndex((value) => Math.abs(value - last) > 0.1) + 2 };
  };
  const penalty = { use: 'smoothed-half', epsilon: 1e-4, weight: DELTA };
  const blocks = [
    { fn: penalty, operator: M },
    { fn: { use: 'squared-l2', centre: v }, operator: NEGATED },
  ];
  const support = supportOf(truth);
  return {
    distributed: await course(
      { blocks, rhs: new Float64Array(rows) },
      { use: 'distributed-douglas-rachford', step: 0.6, relaxation: 1.5, scale: 1 / SCALED_DELTA },
    ),
    admm: await course(
      { smooth: { use: 'least-squares', A: M, b: v }, regularizer: penalty },
      { use: 'admm', penalty: 0.3 },
    ),
    oracle: psnr(
      distance(
        solved(columnsAt(M, support), v),
        support.map((j) => truth[j]),
      ),
    ),
  };
}

const TABLE = [
  { density: 0.02, psnr: [62.79, 62.78], steps: [23, 57] },
  { density: 0.06, psnr: [67.53, 67.63], steps: [25, 60] },
  { density: 0.12, psnr: [62.29, 62.28], steps: [40, 63] },
];

async function recoveryRows({ density, psnr, steps }: (typeof TABLE)[number]): Promise<Row[]> {
  const { distributed, admm } = await sparseRecovery(1500, density);
  return [
    {
      claim: `Density ${density}, PSNR: DDRSM / ADMM`,
      paper: listed(psnr, 2),
      ours: listed([distributed.psnr, admm.psnr], 2),
      reproduces: verdictOf([
        Math.abs(distributed.psnr - admm.psnr) <= 0.1,
        Math.abs(distributed.psnr - psnr[0]) <= 5,
      ]),
    },
    {
      claim: `Density ${density}, iterations: DDRSM / ADMM`,
      paper: listed(steps),
      ours: listed([distributed.steps, admm.steps]),
      reproduces: verdictOf([distributed.steps < admm.steps, withinFactor(distributed.steps, steps[0], 1.3)]),
    },
  ];
}

/** Ten rounds of alignment of 20 views, by each method with at most 150 and 60 steps a round. */
function alignmentRow(model: 'Convex' | 'Non-convex'): Row {
  const { images, scatter } = misalignedViews(waves, { count: 20, side: 64, turn: 0.08, shift: 2 });
  const convex = model === 'Convex';
  const half = { penalty: { use: 'smoothed-half', epsilon: 1e-5 }, lambda: 1024 ** -0.75 };
  const data = {
    images,
    transform: 'rigid',
    window: [32, 32],
    maxRounds: 11,
    precision: 1e-9,
    ...(!convex && half),
  } as const;
  const [distributed, alm] = [
    {
      algorithm: {
        use: 'distributed-douglas-rachford',
        step: 0.55,
        relaxation: 1.5,
        scale: convex ? 0.1 : 0.01,
      },
      maxIterations: 150,
    },
    { algorithm: { use: 'inexact-alm', initial: 0.28, balance: 0 }, maxIterations: 60 },
  ].map((options) => scatter(alignImages(data, { ...options, tolerance: 1e-7 }).solveSync()));
  return {
    claim: `${model} alignment, scatter in pixels: DDRSM / inexact ALM`,
    paper: convex ? 'both align' : 'only DDRSM aligns',
    ours: listed([distributed, alm], 3),
    reproduces: verdictOf([distributed <= 0.2, alm <= 0.2 === convex]),
  };
}

export default {
  authors: 'Hu, Xie, Cai and Han',
  title:
    'A distributed Douglas-Rachford splitting method for solving linear constrained multi-block weakly convex problems',
  async run() {
    const rows: Row[] = [];
    for (const setting of TABLE) rows.push(...(await recoveryRows(setting)));
    return [...rows, alignmentRow('Convex'), alignmentRow('Non-convex')];
  },
} satisfies Paper;
