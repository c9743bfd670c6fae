import type { Workspace } from '../workspace.js';
import { gridOffsets, type Axis, type Stride } from './layout.js';
import type { Packing } from './packing-kernels.js';

/** A block of this many complex numbers and its spare fit the first-level cache. */
const BLOCK_ENTRIES = 1024;
/** Fewer neighbouring columns than this would waste most of each cache line read. */
const FEWEST_COLUMNS = 8;
/** To gather, transform and scatter one complex number. */
const NS_PER_ENTRY = 7;

/** The lines along an axis, in batches that are transformed together. */
export interface Batches {
  readonly maxWidth: number;
  /** For each batch, where its first line starts and how many lines it has. */
  readonly starts: readonly number[];
  readonly widths: readonly number[];
  readonly lineStride: number;
}

/** Batches the lines that start on a grid, whose last dimension is the contiguous one, for blocks of `rows` rows. */
export function batchGrid(workspace: Workspace, grid: readonly Stride[], rows: number): Batches {
  const columns = grid[grid.length - 1];
  const longest = grid.reduce((best, next) => (next.count >= best.count ? next : best));
  const along = columns.count >= FEWEST_COLUMNS ? columns : longest;
  const wanted = Math.max(along === columns ? FEWEST_COLUMNS : 1, Math.floor(BLOCK_ENTRIES / rows));
  // fft.js takes one line at a time.
  const maxWidth = workspace.backend === 'plain' ? 1 : Math.min(along.count, wanted);
  const starts: number[] = [];
  const widths: number[] = [];
  for (const offset of gridOffsets(grid.filter((dimension) => dimension !== along))) {
    for (let line = 0; line < along.count; line += maxWidth) {
      starts.push(offset + line * along.stride);
      widths.push(Math.min(maxWidth, along.count - line));
    }
  }
  return { maxWidth, starts, widths, lineStride: along.stride };
}

/** Batches all the lines along an axis, whose entries take `entrySize` values. */
export function batchLines(workspace: Workspace, axis: Axis, entrySize: 1 | 2, rows: number): Batches {
  const slabs = { count: axis.outer, stride: axis.length * axis.inner };
  return batchGrid(workspace, [slabs, { count: axis.inner / entrySize, stride: entrySize }], rows);
}

type Visit<Scratch> = (scratch: Scratch, start: number, width: number) => void;

/** Does `visit` for every batch, with scratch that no other thread is using. */
export type EachBatch<Scratch> = (visit: Visit<Scratch>) => void;

/** Plans a loop over batches of lines of `rows` complex numbers, which a crew shares if it is long. */
export function planBatchLoop<Scratch>(
  { crew }: Workspace,
  { starts, widths, maxWidth }: Batches,
  rows: number,
  newScratch: () => Scratch,
): EachBatch<Scratch> {
  const parts = crew?.partsFor(starts.length, NS_PER_ENTRY * starts.length * maxWidth * rows) ?? 1;
  const scratches = Array.from({ length: parts }, newScratch);
  const loop = (visit: Visit<Scratch>, first: number, end: number, part: number): void => {
    for (let i = first; i < end; i++) visit(scratches[part], starts[i], widths[i]);
  };
  return crew
    ? (visit) => crew.split(starts.length, parts, (first, end, part) => loop(visit, first, end, part))
    : (visit) => loop(visit, 0, starts.length, 0);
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
