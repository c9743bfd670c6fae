import type { Workspace } from '../workspace.js';
import { batchLines, planBatchLoop, positionTable, type EachBatch } from './batches.js';
import { planBlockFft, type BlockFft } from './block-fft.js';
import { fftKernels } from './fft-kernels.js';
import type { Axis } from './layout.js';
import { packingKernels, Parts } from './packing-kernels.js';
import { rootTable } from './roots.js';
import { spectrumKernels } from './spectrum-kernels.js';

/** The unscaled DFT between batches of real lines and blocks of their frequencies 0 … ⌊length/2⌋. */
interface RealLines {
  /** The block that `synthesise` reads. */
  readonly input: Float64Array;
  /** Returns the block of the spectra of a batch, times `scale`. */
  readonly analyse: (x: Float64Array, start: number, width: number, scale: number) => Float64Array;
  readonly synthesise: (out: Float64Array, start: number, width: number) => void;
}

/**
 * Plans the real DFT along an axis, reading sample j of each line from index `order(j)`. Lines of even
 * length are packed in pairs of samples into complex lines of half the length.
 */
export function planRealLines(
  workspace: Workspace,
  axis: Axis,
  order: (j: number) => number,
): { lineStride: number; eachBatch: EachBatch<RealLines> } {
  const { gather, scatter } = workspace.load(packingKernels);
  const { length, inner } = axis;
  const paired = length % 2 === 0;
  const rows = paired ? length / 2 : length;
  const batches = batchLines(workspace, axis, 1, rows);
  const samples = {
    positions: positionTable(workspace, rows, (row, part) => inner * order(paired ? 2 * row + part : row)),
    parts: paired ? Parts.apart : Parts.realOnly,
    lineStride: batches.lineStride,
  };
  const loop = (linesOf: (fft: BlockFft) => RealLines) => ({
    lineStride: batches.lineStride,
    eachBatch: planBatchLoop(workspace, batches, rows, () =>
      linesOf(planBlockFft(workspace, rows, batches.maxWidth)),
    ),
  });

  if (!paired) {
    const { complete } = workspace.load(spectrumKernels);
    const sameColumn = workspace.allocateIndices(batches.maxWidth);
    sameColumn.forEach((_, column) => (sameColumn[column] = column));
    return loop(({ input, run }) => ({
      input,
      analyse(x, start, width, scale) {
        gather(input, x, start, samples, width, scale);
        return run(width, -1);
      },
      synthesise(out, start, width) {
        complete(input, length, sameColumn, width);
        scatter(out, start, samples, run(width, 1), width);
      },
    }));
  }

  const { untangle } = workspace.load(fftKernels);
  // i·exp(2πik/length)
  const roots = rootTable(workspace, (rows >> 1) + 1, (k) => 4 * k + length, 4 * length);
  return loop(({ input, run }) => ({
    input,
    analyse(x, start, width, scale) {
      gather(input, x, start, samples, width, scale / 2);
      const block = run(width, -1);
      untangle(block, roots, rows, width, -1);
      return block;
    },
    synthesise(out, start, width) {
      untangle(input, roots, rows, width, 1);
      scatter(out, start, samples, run(width, 1), width);
    },
  }));
}
