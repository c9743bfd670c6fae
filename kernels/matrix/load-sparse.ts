import type { ColumnMatrix } from '../column-matrix.js';
import { assertAvailable, type Workspace } from '../workspace.js';
import { copyCanonical } from './canonical-sparse.js';
import { CompressedColumnMatrix } from './compressed-matrix.js';
import { badEntry, type LoadOptions } from './loading.js';
import { countUp, Scratch } from './scratch.js';
import { sparseKernels, type SparseStorage } from './sparse-kernels.js';
import { forEachEntry, type SparseSource } from './sparse-source.js';

const ENTRY_BYTES = 12;
/** A start, a cursor, an index and a norm. */
const COLUMN_BYTES = 20;

export interface SparseLoadOptions extends LoadOptions {
  /** Stores every entry of a column that is more than half full, so that `adjust` can shift it. */
  readonly fillCrowded?: boolean;
}

/** Stores a checked copy of a sparse matrix by columns, with rows sorted, duplicates summed and zeros dropped. */
export function loadSparse(
  workspace: Workspace,
  source: SparseSource,
  options: SparseLoadOptions = {},
): ColumnMatrix {
  const { keptRows, adjust, constants = [] } = options;
  const rows = keptRows?.length ?? source.rows;
  const columns = source.columns + constants.length;
  assertAvailable(
    source.data.length * ENTRY_BYTES + columns * COLUMN_BYTES + rows * Float64Array.BYTES_PER_ELEMENT,
  );
  const untouched = !keptRows && !adjust && constants.length === 0;
  const stored = (untouched && copyCanonical(workspace, source)) || rebuild(workspace, source, options);
  const kernels = workspace.load(sparseKernels);
  const everyColumn = countUp(workspace.allocateIndices(columns, { zeroed: false }));
  const squaredNorms = workspace.allocate(columns, { zeroed: false });
  kernels.squaredNorms(stored, everyColumn, squaredNorms);
  return new CompressedColumnMatrix(stored, kernels, {
    everyColumn,
    squaredNorms,
    scratch: new Scratch(workspace),
  });
}

/** The way for any source: it visits and checks each entry, and then puts each column in order. */
function rebuild(workspace: Workspace, source: SparseSource, options: SparseLoadOptions): SparseStorage {
  const { keptRows, adjust, constants = [], level, fillCrowded = false } = options;
  const rows = keptRows?.length ?? source.rows;
  const columns = source.columns + constants.length;
  const visitEntries = keptEntries(source, keptRows);
  const crowded = (count: number): boolean => fillCrowded && 2 * count > rows;

  const ends = workspace.allocateIndices(columns);
  visitEntries((_row, column) => ends[column]++);
  const starts = workspace.allocateIndices(columns + 1);
  let room = 0;
  for (let j = 0; j < columns; j++) {
    room += j >= source.columns || crowded(ends[j]) ? Math.max(ends[j], rows) : ends[j];
    ends[j] = starts[j];
    starts[j + 1] = room;
  }
  const values = workspace.allocate(room, { zeroed: false });
  const rowOf = workspace.allocateIndices(room, { zeroed: false });
  visitEntries((row, column, value) => {
    const place = ends[column]++;
    rowOf[place] = row;
    values[place] = value;
  });

  const stored = { values, rowOf, starts, rows };
  let top = 0;
  for (let j = 0; j < columns; j++) {
    const from = starts[j];
    starts[j] = top;
    top = compact(stored, j, from, ends[j]);
    if (j >= source.columns || crowded(top - starts[j])) top = spread(stored, starts[j], top);
    if (j >= source.columns) values.fill(constants[j - source.columns] * (level?.() ?? 1), starts[j], top);
    else adjust?.(values.subarray(starts[j], top), j);
  }
  starts[columns] = top;
  return stored;
}

type Visit = Parameters<typeof forEachEntry>[1];

/** Walks the entries of the kept rows, under their new row numbers. */
function keptEntries(source: SparseSource, keptRows: ArrayLike<number> | undefined): (visit: Visit) => void {
  if (!keptRows) return (visit) => forEachEntry(source, visit);
  // A linked list of the new places of each row.
  const first = new Int32Array(source.rows).fill(-1);
  const next = new Int32Array(keptRows.length);
  for (let place = keptRows.length - 1; place >= 0; place--) {
    next[place] = first[keptRows[place]];
    first[keptRows[place]] = place;
  }
  return (visit) =>
    forEachEntry(source, (row, column, value) => {
      for (let place = first[row]; place >= 0; place = next[place]) visit(place, column, value);
    });
}

/** Moves the entries from … end − 1 down to the start of their column, in canonical form. Returns their new end. */
function compact(stored: SparseStorage, column: number, from: number, end: number): number {
  const { values, rowOf } = stored;
  sortByRow(stored, from, end);
  let top = stored.starts[column];
  for (let p = from; p < end;) {
    const row = rowOf[p];
    let sum = values[p++];
    while (p < end && rowOf[p] === row) sum += values[p++];
    if (!Number.isFinite(sum)) throw badEntry(sum, row, column);
    if (sum === 0) continue;
    rowOf[top] = row;
    values[top++] = sum;
  }
  return top;
}

function sortByRow({ values, rowOf }: SparseStorage, from: number, end: number): void {
  let sorted = from + 1;
  while (sorted < end && rowOf[sorted - 1] <= rowOf[sorted]) sorted++;
  if (sorted >= end) return;
  const order = Array.from({ length: end - from }, (_, k) => from + k).sort((p, q) => rowOf[p] - rowOf[q]);
  for (const array of [values, rowOf])
    array.set(
      order.map((p) => array[p]),
      from,
    );
}

/** Stores the zeros of a column too. Returns its new end. */
function spread({ values, rowOf, rows }: SparseStorage, start: number, end: number): number {
  for (let row = rows - 1, p = end - 1; row >= 0; row--) {
    values[start + row] = p >= start && rowOf[p] === row ? values[p--] : 0;
    rowOf[start + row] = row;
  }
  return start + rows;
}
