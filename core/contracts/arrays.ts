/** Any array or typed array of numbers. */
export type Numbers = ArrayLike<number>;

/** A flat array with a shape. */
export interface ShapedArray {
  readonly data: Numbers;
  readonly shape: readonly number[];
  /** `'C'` (row-major, the default) or `'F'` (column-major). */
  readonly order?: 'C' | 'F';
  /** The values are complex, real and imaginary parts interleaved. */
  readonly complex?: boolean;
  /** The last axis is colour. */
  readonly channels?: boolean;
}

/** What proxflow uses of an ml-matrix `Matrix`. */
export interface MatrixLike {
  readonly rows: number;
  readonly columns: number;
  get(row: number, column: number): number;
}

export type NestedNumbers = Numbers | readonly NestedNumbers[];

/** A vector, matrix, image or volume in any accepted form. */
export type ArrayInput = NestedNumbers | MatrixLike | ShapedArray;

/** A sparse matrix by compressed rows or columns, laid out as in SciPy. */
export interface CompressedMatrix {
  readonly format: 'csr' | 'csc';
  readonly shape: readonly number[];
  readonly data: Numbers;
  readonly indices: Numbers;
  readonly indptr: Numbers;
  readonly complex?: boolean;
}

/** A sparse matrix as a list of entries; entries at one position are summed. */
export interface CoordinateMatrix {
  readonly format: 'coo';
  readonly shape: readonly number[];
  readonly data: Numbers;
  readonly row: Numbers;
  readonly col: Numbers;
  readonly complex?: boolean;
}

export type SparseMatrix = CompressedMatrix | CoordinateMatrix;

/** The shape and number type of a variable. Its values are a flat, row-major `Float64Array` of length `size`. */
export interface Space {
  readonly shape: readonly number[];
  readonly complex: boolean;
  /** The last axis is colour: transforms and differences leave it alone. */
  readonly channels: boolean;
  /** The number of float64 values: twice the number of entries when complex. */
  readonly size: number;
}
