import type { Workspace } from '../workspace.js';
import type { SparseStorage } from './sparse-kernels.js';
import { checkedCount, type SparseSource } from './sparse-source.js';

/** Whether each line's indices rise strictly within 0 … limit − 1, and every value is finite and not 0. */
function isCanonical(values: Float64Array, indices: Int32Array, starts: Int32Array, limit: number): boolean {
  for (let line = 0, p = 0; line + 1 < starts.length; line++) {
    let last = -1;
    for (const end = starts[line + 1]; p < end; last = indices[p++]) {
      if (indices[p] <= last || !(Math.abs(values[p]) > 0 && Math.abs(values[p]) < Infinity)) return false;
    }
    if (last >= limit) return false;
  }
  return true;
}

function transpose(
  to: SparseStorage,
  values: Float64Array,
  columnOf: Int32Array,
  rowStarts: Int32Array,
): void {
  const { starts, rowOf, values: out } = to;
  for (let p = 0; p < columnOf.length; p++) starts[columnOf[p]]++;
  for (let j = 1; j < starts.length; j++) starts[j] += starts[j - 1];
  // Filling each column from its end turns `starts` from the ends into the starts.
  for (let row = to.rows - 1, p = columnOf.length - 1; row >= 0; row--) {
    for (const first = rowStarts[row]; p >= first; p--) {
      const place = --starts[columnOf[p]];
      rowOf[place] = row;
      out[place] = values[p];
    }
  }
}

/**
 * The quick way for compressed typed arrays as SciPy and our readers make them. For anything else, faulty input
 * included, it gives nothing.
 */
export function copyCanonical(workspace: Workspace, source: SparseSource): SparseStorage | undefined {
  const { rows, columns, data, rowOf, columnOf, indptr, part } = source;
  const indices = rowOf ?? columnOf;
  const whole = indices instanceof Int32Array || indices instanceof Uint32Array;
  if (!indptr || part !== undefined || !whole || !(data instanceof Float64Array)) return undefined;
  const count = checkedCount(source);
  const lineStarts = new Int32Array(indptr);
  const signed = new Int32Array(indices.buffer, indices.byteOffset, count);
  if (!isCanonical(data, signed, lineStarts, rowOf ? rows : columns)) return undefined;

  const stored = {
    rows,
    values: workspace.allocate(count, { zeroed: false }),
    rowOf: workspace.allocateIndices(count, { zeroed: false }),
    starts: workspace.allocateIndices(columns + 1),
  };
  if (!rowOf) transpose(stored, data, signed, lineStarts);
  else {
    stored.values.set(data);
    stored.rowOf.set(signed);
    stored.starts.set(lineStarts);
  }
  return stored;
}
