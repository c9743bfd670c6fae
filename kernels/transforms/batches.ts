import type { Workspace } from '../workspace.js';
import type { Axis } from './layout.js';
import type { Packing } from './packing-kernels.js';

/** A block of this many complex numbers and its spare fit the first-level cache. */
const BLOCK_ENTRIES = 1024;
/** Fewer neighbouring columns than this would waste most of each cache line read. */
const FEWEST_COLUMNS = 8;

/** The lines along an axis, in batches that are transformed together. */
export interface Batches {
  readonly maxWidth: number;
  /** For each batch, where its first line starts and how many lines it has. */
  readonly starts: readonly number[];
  readonly widths: readonly number[];
  readonly lineStride: number;
}

/** Batches lines whose entries take `entrySize` values, for FFTs of `rows` points. */
export function batchLines(
  workspace: Workspace,
  { outer, length, inner }: Axis,
  entrySize: 1 | 2,
  rows: number,
): Batches {
  const columns = { count: inner / entrySize, stride: entrySize, fewest: FEWEST_COLUMNS };
  const slabs = { count: outer, stride: length * inner, fewest: 1 };
  const [along, across] =
    columns.count >= Math.min(outer, FEWEST_COLUMNS) ? [columns, slabs] : [slabs, columns];
  const wanted = Math.max(along.fewest, Math.floor(BLOCK_ENTRIES / rows));
  // fft.js takes one line at a time.
  const maxWidth = workspace.backend === 'plain' ? 1 : Math.min(along.count, wanted);
  const starts: number[] = [];
  const widths: number[] = [];
  for (let i = 0; i < across.count; i++) {
    for (let line = 0; line < along.count; line += maxWidth) {
      starts.push(i * across.stride + line * along.stride);
      widths.push(Math.min(maxWidth, along.count - line));
    }
  }
  return { maxWidth, starts, widths, lineStride: along.stride };
}

/** The positions of a packing; `offset(row, part)` is that of the real (0) or imaginary (1) part. */
export function positionTable(
  workspace: Workspace,
  rows: number,
  offset: (row: number, part: number) => number,
): Packing['positions'] {
  const positions = workspace.allocateIndices(2 * rows, { zeroed: false });
  for (let i = 0; i < positions.length; i++) positions[i] = offset(i >> 1, i & 1);
  return positions;
}
