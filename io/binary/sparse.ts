import type { CompressedMatrix, CoordinateMatrix } from '../../core/contracts/arrays.js';
import { checkDimensions } from '../limits.js';
import { damaged } from '../messages.js';

interface Entries {
  readonly shape: readonly number[];
  readonly data: Float64Array;
  readonly complex?: boolean;
}

/** Checks the arrays of a compressed matrix from a file. Storage beyond the last pointer is unused. */
export function compressedMatrix(
  format: 'csr' | 'csc',
  { shape, data, complex }: Entries,
  indices: Float64Array,
  pointers: Float64Array,
): CompressedMatrix {
  checkMatrixShape(shape);
  const [major, minor] = format === 'csr' ? shape : [shape[1], shape[0]];
  const stored = pointers[major];
  const length = stored * (complex ? 2 : 1);
  const ascending = pointers.every((pointer, i) => (i === 0 ? pointer === 0 : pointer >= pointers[i - 1]));
  if (pointers.length !== major + 1 || !ascending || stored > indices.length || length > data.length) {
    throw damaged('the pointers of a sparse matrix do not fit its shape and entries');
  }
  return {
    format,
    shape,
    data: data.subarray(0, length),
    indices: checkedIndices(indices.subarray(0, stored), minor),
    indptr: checkedIndices(pointers, stored + 1),
    ...(complex && { complex }),
  };
}

export function coordinateMatrix(
  { shape, data, complex }: Entries,
  row: Float64Array,
  col: Float64Array,
): CoordinateMatrix {
  checkMatrixShape(shape);
  if (row.length !== col.length || row.length * (complex ? 2 : 1) !== data.length) {
    throw damaged('the rows, columns and values of a sparse matrix differ in number');
  }
  return {
    format: 'coo',
    shape,
    data,
    row: checkedIndices(row, shape[0]),
    col: checkedIndices(col, shape[1]),
    ...(complex && { complex }),
  };
}

function checkMatrixShape(shape: readonly number[]): void {
  if (shape.length !== 2) throw damaged(`a sparse matrix has ${shape.length} axes`);
  checkDimensions(shape);
}

function checkedIndices(values: Float64Array, length: number): Int32Array {
  const bad = values.find((index) => !(Number.isInteger(index) && index >= 0 && index < length));
  if (bad !== undefined) throw damaged(`the sparse index ${bad} is outside 0 to ${length - 1}`);
  return new Int32Array(values);
}
