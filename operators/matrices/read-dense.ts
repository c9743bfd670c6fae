import { isList, isMatrixLike, spaceOfArray } from '../../core/arrays.js';
import type { ArrayInput } from '../../core/contracts/arrays.js';
import type { Context } from '../../core/contracts/context.js';
import { spaceText } from '../../core/space.js';
import { rowsSource, stridedSource, type DenseSource } from '../../kernels/matrix/dense-source.js';

/** Views a dense matrix in any accepted form, without copying it: its real part, then its imaginary part if complex. */
export function readDense(input: ArrayInput, name: string, context: Context): DenseSource[] {
  const space = spaceOfArray(input, name);
  if (space.shape.length !== 2) {
    throw context.invalid(
      `${name} must have 2 dimensions, but its shape is ${spaceText(space)}. Give a list of rows, or { data, shape: [rows, columns] }.`,
    );
  }
  const [rows, columns] = space.shape;
  if (isMatrixLike(input)) {
    // A matrix in a file offers its columns in bulk.
    const copyColumns = (input as Partial<DenseSource>).copyColumns?.bind(input);
    return [{ rows, columns, entry: (row, column) => input.get(row, column), copyColumns }];
  }
  if (isList(input)) {
    for (let i = 0; i < rows; i++) {
      const row: unknown = input[i];
      if (isList(row) && row.length === columns) continue;
      throw context.invalid(
        `row ${i} of ${name} has ${isList(row) ? row.length : 'no'} entries, but row 0 has ${columns}. All rows must be of one length.`,
      );
    }
    return [rowsSource(input as readonly ArrayLike<unknown>[])];
  }
  const width = space.complex ? 2 : 1;
  const strides = input.order === 'F' ? [width, width * rows] : [width * columns, width];
  return Array.from({ length: width }, (_, part) => stridedSource(input.data, space.shape, strides, part));
}
