/** A decomposition was given NaN, Infinity or too short an array, or did not converge. */
export class DecompositionError extends RangeError {
  override readonly name: string = 'DecompositionError';
}

/** Kernels do not check bounds, so a short array would let them write over its neighbours. */
export function assertHolds(
  name: string,
  array: Float64Array | undefined,
  rows: number,
  columns: number,
): void {
  if (!(Number.isInteger(rows) && Number.isInteger(columns) && rows >= 0 && columns >= 0)) {
    throw new DecompositionError(`the sizes of ${name} must be whole numbers, not ${rows} × ${columns}`);
  }
  if (array && array.length < rows * columns) {
    throw new DecompositionError(`${name} has ${array.length} values, too few for ${rows} × ${columns}`);
  }
}

/**
 * The power of two nearest below the largest entry. Dividing by it is exact, and keeps squares from
 * overflowing and from vanishing.
 */
export function unitOf(a: Float64Array, rows: number, columns: number): number {
  let largest = 0;
  for (let i = 0; i < rows * columns; i++) {
    const size = Math.abs(a[i]);
    if (size <= largest) continue;
    if (!Number.isFinite(size)) {
      const position = `row ${Math.floor(i / columns)}, column ${i % columns}`;
      throw new DecompositionError(`cannot decompose a matrix with ${a[i]} at ${position}`);
    }
    largest = size;
  }
  return 2 ** Math.min(Math.max(Math.floor(Math.log2(largest)), -1000), 1000);
}

/** A matrix read as entry(i, j) = factor·data[i·rowStep + j·columnStep]. */
export interface ScaledMatrix {
  readonly data: Float64Array;
  readonly rows: number;
  readonly columns: number;
  readonly rowStep: number;
  readonly columnStep: number;
  readonly factor: number;
}

/** Copies `count` columns, from `first` on, into rows of `out` that are `stride` apart. */
export function copyColumns(
  out: Float64Array,
  stride: number,
  a: ScaledMatrix,
  first: number,
  count: number,
): void {
  const { data, rows, rowStep, columnStep, factor } = a;
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < count; j++)
      out[i * stride + j] = factor * data[i * rowStep + (first + j) * columnStep];
  }
}
