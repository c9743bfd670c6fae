import type { Workspace } from '../workspace.js';
import { batchGrid, planBatchLoop, positionTable } from './batches.js';
import { highPassOf } from './daubechies.js';
import { filterKernels } from './filter-kernels.js';
import { axesOf, valuesPerPoint, wrap, type Layout, type LinearPlan, type Stride } from './layout.js';
import { packingKernels, Parts } from './packing-kernels.js';

/** Splits lines into their low-pass and high-pass halves, or merges them, in place. */
interface Halving {
  readonly split: (values: Float64Array) => void;
  readonly merge: (values: Float64Array) => void;
}

/** The first sample of an odd line is left over where it is, so that it joins the low-pass half. */
function planHalving(
  workspace: Workspace,
  lowPass: readonly number[],
  line: Stride,
  others: readonly Stride[],
): Halving {
  const { gather, scatter } = workspace.load(packingKernels);
  const { polyphase } = workspace.load(filterKernels);
  const half = line.count >> 1;
  const leftOver = line.count % 2;
  const overlap = lowPass.length / 2 - 1;
  const batches = batchGrid(workspace, others, half + overlap);
  const { maxWidth, lineStride } = batches;
  const eachBatch = planBatchLoop(workspace, batches, half, () =>
    workspace.allocate(2 * (half + overlap) * maxWidth),
  );

  type Index = (row: number, part: number) => number;
  const packing = (rows: number, index: Index) => ({
    positions: positionTable(workspace, rows, (row, part) => line.stride * (leftOver + index(row, part))),
    parts: Parts.apart,
    lineStride,
  });
  const pass = (from: Index, to: Index, entries: readonly number[][]) => {
    const source = packing(half + overlap, from);
    const target = packing(half, to);
    const matrices = workspace.allocate(2 * lowPass.length);
    matrices.set(entries.flat());
    return (values: Float64Array): void =>
      eachBatch((block, start, width) => {
        gather(block, values, start, source, width, 1);
        polyphase(block, matrices, half, width);
        scatter(values, start, target, block, width);
      });
  };

  const sample: Index = (row, part) => wrap(2 * row + part - overlap, 2 * half);
  const coefficient: Index = (row, part) => part * half + wrap(row, half);
  const highPass = highPassOf(lowPass);
  const analysis = Array.from({ length: overlap + 1 }, (_, t) =>
    [2 * t, 2 * t + 1].flatMap((m) => [lowPass[m], highPass[m]]),
  );
  const synthesis = analysis.map(([a, b, c, d]) => [a, c, b, d]).reverse();
  return {
    split: pass(sample, coefficient, analysis),
    merge: pass((row, part) => coefficient(row - overlap, part), sample, synthesis),
  };
}

/** Plans the orthonormal periodic wavelet transform: each level halves the leading corner along every axis. */
export function planDecimatedWavelet(
  workspace: Workspace,
  layout: Layout,
  lowPass: readonly number[],
  levels: number,
): LinearPlan {
  const point = { count: valuesPerPoint(layout), stride: 1 };
  const halvings: Halving[] = [];
  let corner = axesOf(layout).map(({ length, inner }) => ({ count: length, stride: inner }));
  for (let level = 0; level < levels; level++) {
    const last = corner[corner.length - 1];
    for (const line of corner.filter(({ count }) => count > 1)) {
      // The last axis and the values of its points are one contiguous stretch.
      const columns = line === last ? point : { count: last.count * point.count, stride: 1 };
      const others = corner.filter((axis) => axis !== line && axis !== last);
      halvings.push(planHalving(workspace, lowPass, line, [...others, columns]));
    }
    corner = corner.map(({ count, stride }) => ({ count: Math.ceil(count / 2), stride }));
  }
  return {
    apply(out, x) {
      out.set(x);
      for (const { split } of halvings) split(out);
    },
    adjoint(out, y) {
      out.set(y);
      for (let i = halvings.length - 1; i >= 0; i--) halvings[i].merge(out);
    },
  };
}
