// Robust PCA with the system's OpenBLAS in place of the WebAssembly decompositions, on one thread.
import { createContainer, robustPca } from 'proxflow';
import { openblas } from 'proxflow/openblas';
import { escalatorMatrix, lowRankWithOutliers } from '../rows/images.js';
import { printTable } from '../table.js';

const container = createContainer(await openblas({ threads: 1 }));
const workloads = {
  'Robust PCA, escalator 5200 × 200': await escalatorMatrix(),
  'Robust PCA, 500², rank 25': lowRankWithOutliers(500, 500, 25).M,
};

printTable(
  ['Certified to 1e-4', 'WebAssembly, ms', 'OpenBLAS, ms'],
  Object.entries(workloads).map(([title, M]) => [
    title,
    ...[{}, { container }].map((options) =>
      Math.min(...[0, 1, 2].map(() => robustPca({ M }, options).solveSync().elapsedMs)),
    ),
  ]),
);
