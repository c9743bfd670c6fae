import { InputError } from '../../core/errors.js';
import type { DenseArray, TableData } from '../data.js';
import { setting } from '../messages.js';
import { describeColumn, findColumn } from './columns.js';

export interface SplitOptions {
  /** The column to predict: its name in any letter case, or its number in the file from 1. By default the last. */
  readonly target?: string | number;
}

export interface SplitTable {
  readonly A: DenseArray;
  readonly b: Float64Array;
  /** The names of the columns of `A`. */
  readonly names: readonly string[];
  /** The name of the column that became `b`. */
  readonly target: string;
  /** The table's notes, then those of the split. */
  readonly notes: readonly string[];
}

/** Fewer rows than this may count upwards by chance. */
const FEWEST_COUNTED_ROWS = 5;

/**
 * Splits a table into the target column `b` and the matrix `A` of the others.
 *
 * @example
 * const data = await readData(bytes, { name: 'houses.csv', ignore: ['address'] });
 * if (data.kind === 'table') {
 *   const { A, b, names } = splitTable(data, { target: 'price' });
 * }
 */
export function splitTable(table: TableData, { target }: SplitOptions = {}): SplitTable {
  const { columns } = table;
  const { data, shape } = table.array;
  const [rows, width] = shape;
  if (width < 2) {
    throw new InputError(
      `The table has only ${describeColumn(columns[0])}, but needs a target and a feature. Check ${setting('delimiter')} and ${setting('ignore')}.`,
    );
  }
  const chosen = target === undefined ? columns[width - 1] : findColumn(columns, target, 'target');
  const notes = [...table.notes];
  if (!table.header)
    notes.push(`The table has no header. If its first row holds names, set ${setting('header', true)}.`);
  if (target === undefined) {
    notes.push(
      `The target is the last column, ${describeColumn(chosen)}. Choose another with ${setting('target')}.`,
    );
  }
  const at = columns.indexOf(chosen);
  const A = new Float64Array(rows * (width - 1));
  const b = new Float64Array(rows);
  let counting = at > 0 && rows >= FEWEST_COUNTED_ROWS && (data[0] === 0 || data[0] === 1);
  for (let row = 0, from = 0, to = 0; row < rows; row++) {
    counting &&= data[from] === data[0] + row;
    for (let column = 0; column < width; column++) {
      if (column === at) b[row] = data[from++];
      else A[to++] = data[from++];
    }
  }
  if (counting) {
    notes.push(
      `The feature in ${describeColumn(columns[0])} only counts the rows. To leave it out, set ${setting('ignore', [columns[0].number])}.`,
    );
  }
  const names = columns.filter((column) => column !== chosen).map(({ name }) => name);
  return { A: { data: A, shape: [rows, width - 1] }, b, names, target: chosen.name, notes };
}
