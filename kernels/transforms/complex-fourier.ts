import type { Workspace } from '../workspace.js';
import { batchLines, planBatchLoop, positionTable } from './batches.js';
import { planBlockFft } from './block-fft.js';
import type { Sign } from './fft-kernels.js';
import type { Axis } from './layout.js';
import { packingKernels, Parts } from './packing-kernels.js';

/** out = scale × the unscaled DFT of x; `out` may be `x`. */
export type ComplexDft = (out: Float64Array, x: Float64Array, sign: Sign, scale: number) => void;

function planAxis(workspace: Workspace, axis: Axis): ComplexDft {
  const { gather, scatter } = workspace.load(packingKernels);
  const batches = batchLines(workspace, axis, 2, axis.length);
  const { maxWidth, lineStride } = batches;
  const eachBatch = planBatchLoop(workspace, batches, axis.length, () =>
    planBlockFft(workspace, axis.length, maxWidth),
  );
  const positions = positionTable(workspace, axis.length, (row, part) => row * axis.inner + part);
  const packing = { positions, parts: Parts.adjacent, lineStride };
  return (out, x, sign, scale) =>
    eachBatch(({ input, run }, start, width) => {
      gather(input, x, start, packing, width, scale);
      scatter(out, start, packing, run(width, sign), width);
    });
}

/** Plans the DFT of a complex array along the given axes. With none, it does nothing. */
export function planComplexDft(workspace: Workspace, axes: readonly Axis[]): ComplexDft {
  const passes = axes.map((axis) => planAxis(workspace, axis));
  return (out, x, sign, scale) => {
    for (let i = 0; i < passes.length; i++) passes[i](out, i === 0 ? x : out, sign, i === 0 ? scale : 1);
  };
}
