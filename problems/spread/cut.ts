// One worker's columns or rows of a stored matrix.
import { isList, isMatrixLike, looksSparse } from '../../core/arrays.js';
import { withContext } from '../../core/context/with-context.js';
import type { ArrayInput, MatrixLike } from '../../core/contracts/arrays.js';
import type { OperatorInput, Shard } from '../../core/contracts/operator.js';
import { InputError } from '../../core/errors.js';
import type { Range } from '../../core/partition.js';
import { isSpec } from '../../core/spec.js';
import { copyColumns, type DenseSource } from '../../kernels/matrix/dense-source.js';
import { badEntry, MatrixDataError } from '../../kernels/matrix/loading.js';
import { forEachEntry, type SparseSource } from '../../kernels/matrix/sparse-source.js';
import { readDense } from '../../operators/matrices/read-dense.js';
import { readSparse } from '../../operators/matrices/read-sparse.js';

/** A matrix that can name a part of itself without reading it, as one in a file can. */
export interface Windowed extends MatrixLike {
  window(rows: Range, columns: Range): Windowed;
}

export interface Cuttable {
  readonly rows: number;
  readonly columns: number;
  readonly entries: number;
  cut(axis: Shard['axis'], range: Range): OperatorInput;
}

/** Wider blocks make a row-major source miss the cache. */
const BLOCK_COLUMNS = 256;

/** Shared memory reaches a thread without another copy. */
const doubles = (length: number): Float64Array => new Float64Array(new SharedArrayBuffer(8 * length));

function denseWindow(source: DenseSource, [top, bottom]: Range, [left, right]: Range): OperatorInput {
  const height = bottom - top;
  const kept = height < source.rows ? Int32Array.from({ length: height }, (_, i) => top + i) : undefined;
  const data = doubles(height * (right - left));
  for (let j = left; j < right; j += BLOCK_COLUMNS)
    copyColumns(source, data.subarray((j - left) * height), j, Math.min(j + BLOCK_COLUMNS, right), kept);
  // Only here is a bad entry's place in the whole matrix known.
  for (let at = 0; at < data.length; at++) {
    if (Number.isFinite(data[at])) continue;
    const [row, column] = [top + (at % height), left + Math.floor(at / height)];
    throw badEntry(source.entry(row, column), row, column);
  }
  return { data, shape: [height, right - left], order: 'F' };
}

function sparseWindow(source: SparseSource, [top, bottom]: Range, [left, right]: Range): OperatorInput {
  const inside = (i: number, j: number): boolean => i >= top && i < bottom && j >= left && j < right;
  let count = 0;
  forEachEntry(source, (i, j) => void (count += Number(inside(i, j))));
  const [data, row, col] = [doubles(count), new Int32Array(count), new Int32Array(count)];
  let at = 0;
  forEachEntry(source, (i, j, value) => {
    if (!inside(i, j)) return;
    row[at] = i - top;
    col[at] = j - left;
    data[at++] = value;
  });
  return { format: 'coo', shape: [bottom - top, right - left], data, row, col };
}

/** Nothing unless `A` is a real dense or sparse matrix. */
export function cuttable(A: unknown): Cuttable | undefined {
  if (typeof A !== 'object' || A === null || isSpec(A) || 'apply' in A) return undefined;
  const sparse = !isList(A) && !isMatrixLike(A) && looksSparse(A);
  const [source, imaginary] = withContext('problem', { backend: 'plain' }, (context) =>
    sparse ? readSparse(A, 'A', context) : readDense(A as ArrayInput, 'A', context),
  );
  if (imaginary) return undefined;
  const { rows, columns } = source;
  return {
    rows,
    columns,
    entries: 'data' in source ? source.data.length : rows * columns,
    cut(axis, range) {
      const window: [Range, Range] = axis === 'rows' ? [range, [0, columns]] : [[0, rows], range];
      if ('window' in A) return (A as Windowed).window(...window);
      try {
        return 'data' in source ? sparseWindow(source, ...window) : denseWindow(source, ...window);
      } catch (error) {
        throw error instanceof MatrixDataError ? new InputError(`A ${error.message}.`) : error;
      }
    },
  };
}
