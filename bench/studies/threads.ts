// Problems without a matrix to divide, whose long kernel calls a pool of two threads shares.
import {
  basisPursuit,
  deblur,
  robustPca,
  seededRandom,
  tvDenoise,
  type Pipeline,
  type SolveOptions,
} from 'proxflow';
import { threads } from 'proxflow/threads';
import { exactly } from '../row.js';
import { lowRankWithOutliers } from '../rows/images.js';
import { partialDctData } from '../rows/iterations.js';
import { printTable } from '../table.js';

const random = seededRandom(1);
const noise = (side: number) => ({
  data: Float64Array.from({ length: side * side }, () => random.uniform()),
  shape: [side, side],
});
const [kernel, small, large] = [15, 512, 2048].map(noise);
const { rows, b, length } = partialDctData(2 ** 18);
const A = {
  use: 'compose',
  operators: [
    { use: 'select', indices: rows.data },
    { use: 'dct', shape: [length.data[0]] },
  ],
};
const { M } = lowRankWithOutliers(500, 500, 25);

const workloads: [title: string, iterations: number, run: (options: SolveOptions) => Pipeline][] = [
  ['TV denoising, 512²', 500, (options) => tvDenoise({ image: small, lambda: 0.1 }, options)],
  ['TV denoising, 2048²', 60, (options) => tvDenoise({ image: large, lambda: 0.1 }, options)],
  [
    'Deblurring by FFT, 512²',
    40,
    (options) => deblur({ image: small, kernel, lambda: 0.01, edges: 'periodic' }, options),
  ],
  ['Basis pursuit, partial DCT, n = 2¹⁸', 100, (options) => basisPursuit({ A, b: b.data }, options)],
  ['Robust PCA, 500², rank 25', 15, (options) => robustPca({ M }, options)],
];

/** The best of three solves as the caller waits for them, after one that warms the threads. */
async function bestMs(run: Pipeline): Promise<number> {
  await run.solve();
  let best = Infinity;
  for (let turn = 0; turn < 3; turn++) {
    const began = performance.now();
    await run.solve();
    best = Math.min(best, performance.now() - began);
  }
  return best;
}

const executor = threads(2);
const table = [];
for (const [title, iterations, run] of workloads) {
  const alone = await bestMs(run(exactly(iterations)));
  const shared = await bestMs(run({ ...exactly(iterations), executor }));
  table.push([`${title}, ${iterations} iterations`, alone, shared, alone / shared]);
}
executor.terminate();
printTable(['Shared kernel calls', 'No executor, ms', 'threads(2), ms', 'Speed-up'], table);
