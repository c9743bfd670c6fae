import { badEntry, MatrixDataError, numberOrNaN, shown } from './loading.js';

/** A sparse matrix in its owner's layout: compressed rows or columns, or a list of entries. */
export interface SparseSource {
  readonly rows: number;
  readonly columns: number;
  readonly data: ArrayLike<number>;
  /** The row of each entry; absent when `indptr` gives it. */
  readonly rowOf?: ArrayLike<number>;
  /** The column of each entry; absent when `indptr` gives it. */
  readonly columnOf?: ArrayLike<number>;
  readonly indptr?: ArrayLike<number>;
  /** Which half of interleaved complex data to read: 0 or 1. Absent for real data. */
  readonly part?: number;
}

/** Checks lengths, and that `indptr` rises from 0 to the number of entries, which is returned. */
export function checkedCount({ rows, columns, data, rowOf, columnOf, indptr, part }: SparseSource): number {
  const count = rowOf?.length ?? columnOf?.length ?? 0;
  if (rowOf && columnOf && columnOf.length !== count) {
    throw new MatrixDataError(
      `has ${count} row indices but ${columnOf.length} column indices; give one of each for every entry`,
    );
  }
  const wanted = part === undefined ? count : 2 * count;
  if (data.length !== wanted) {
    throw new MatrixDataError(`has ${data.length} numbers in data, but its ${count} indices need ${wanted}`);
  }
  if (!indptr) return count;
  const [lines, name] = rowOf ? [columns, 'columns'] : [rows, 'rows'];
  if (indptr.length !== lines + 1) {
    throw new MatrixDataError(
      `has an indptr of length ${indptr.length}, but its ${lines} ${name} need ${lines + 1}`,
    );
  }
  for (let k = 0; k <= lines; k++) {
    const inOrder = k === 0 ? indptr[0] === 0 : Number.isInteger(indptr[k]) && indptr[k] >= indptr[k - 1];
    if (!inOrder || (k === lines && indptr[k] !== count)) {
      throw new MatrixDataError(
        `has indptr[${k}] = ${shown(indptr[k])}; indptr must rise in whole numbers from 0 to the number of entries, ${count}`,
      );
    }
  }
  return count;
}

function badIndex(axis: string, index: unknown, entry: number, limit: number): MatrixDataError {
  return new MatrixDataError(
    `has the ${axis} index ${shown(index)} at entry ${entry}; with ${limit} ${axis}s it must be a whole number from 0 to ${limit - 1}`,
  );
}

/** Visits every entry in the order given, after checking its position and its value. */
export function forEachEntry(
  source: SparseSource,
  visit: (row: number, column: number, value: number) => void,
): void {
  const { rows, columns, data, rowOf, columnOf, indptr, part } = source;
  for (let p = 0, line = 0, count = checkedCount(source); p < count; p++) {
    while (indptr && p >= indptr[line + 1]) line++;
    const row = rowOf ? rowOf[p] : line;
    const column = columnOf ? columnOf[p] : line;
    const given = data[part === undefined ? p : 2 * p + part];
    const value = numberOrNaN(given);
    if (!(Number.isInteger(row) && row >= 0 && row < rows)) throw badIndex('row', row, p, rows);
    if (!(Number.isInteger(column) && column >= 0 && column < columns))
      throw badIndex('column', column, p, columns);
    if (!Number.isFinite(value)) throw badEntry(given, row, column);
    visit(row, column, value);
  }
}
