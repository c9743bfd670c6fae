/** The data of a matrix are at fault. The message reads on from the matrix's name: "A has NaN at …". */
export class MatrixDataError extends RangeError {}

/** The error for an entry that is not a finite number; rows and columns count from 0. */
export function badEntry(value: unknown, row: number, column: number): MatrixDataError {
  return new MatrixDataError(
    `has ${shown(value)} at row ${row}, column ${column} (counting from 0); every entry must be a finite number`,
  );
}

/** A value in a message, written so that "1" does not pass for 1. */
export function shown(value: unknown): string {
  return typeof value === 'number' || typeof value === 'bigint' ? String(value) : JSON.stringify(value);
}

/** Reads an entry. What has no plain value as a number is NaN, where a copy would turn `null` or '' into 0. */
export function numberOrNaN(value: unknown): number {
  if (typeof value === 'number') return value;
  return typeof value === 'bigint' || typeof value === 'boolean' ? Number(value) : NaN;
}

/** Changes to a matrix that are made as it is stored, so that it is copied only once. */
export interface LoadOptions {
  /** The rows to keep, in their new order; a row may come twice. They must exist. */
  readonly keptRows?: ArrayLike<number>;
  /** Changes the stored entries of a column in place, once they are known to be finite. */
  readonly adjust?: (entries: Float64Array, column: number) => void;
  /** Adds a constant column for each of these values at the end; `adjust` does not see them. */
  readonly constants?: readonly number[];
  /** Multiplies the constants. It is called once `adjust` has seen every column. */
  readonly level?: () => number;
}
