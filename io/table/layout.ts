import { InputError } from '../../core/errors.js';
import type { ReadOptions, TableColumn } from '../data.js';
import { count, quote, quoteAll, setting } from '../messages.js';
import { type Cell, cellValue, filledLength, isNumeric, isText, type Row } from './cells.js';
import { describeColumn, findColumn } from './columns.js';
import { findTop } from './header.js';

/** A `margin` is an empty column beside or within a table; it must stay empty. */
export type Role = 'data' | 'ignored' | 'margin';

export interface Layout {
  /** Every column of the file, and what becomes of each. */
  readonly columns: readonly TableColumn[];
  readonly roles: readonly Role[];
  readonly header: boolean;
  /** The number of the first row of data. */
  readonly start: number;
}

/** Decides, from the first rows, what each column is called and which ones hold data. */
export function findLayout(head: readonly Row[], options: ReadOptions, notes: string[]): Layout {
  const { header, body, width: usual } = findTop(head, options, notes);
  const names = header ? alignedNames(header, body, usual, options) : [];
  const width = Math.max(usual, names.length);
  const columns = Array.from({ length: width }, (_, i) => ({
    name: names[i] || `column ${i + 1}`,
    number: i + 1,
  }));
  const roles = columns.map((_, i): Role =>
    names[i] || body.some(({ cells }) => (cells[i] ?? '') !== '') ? 'data' : 'margin',
  );

  const first = roles.indexOf('data');
  const unnamed = names.length > first + 1 && /^(Unnamed: 0)?$/.test(names[first]);
  if (options.index ?? unnamed) {
    roles[first] = 'ignored';
    if (!options.index) {
      notes.push(
        `Left out ${describeColumn(columns[first])}: it has no name, so it was taken for row labels. To keep it, set ${setting('index', false)}.`,
      );
    }
  }
  for (const wanted of options.ignore ?? [])
    roles[findColumn(columns, wanted, 'ignore').number - 1] = 'ignored';
  const kept = options.only?.map((wanted) => findColumn(columns, wanted, 'only'));
  columns.forEach((column, i) => {
    if (kept && roles[i] === 'data' && !kept.includes(column)) roles[i] = 'ignored';
  });
  if (!roles.includes('data')) throw new InputError(`No column is left. Check ${setting('ignore')}.`);
  refuseTextColumns(columns, roles, body);
  return { columns, roles, header: header !== undefined, start: body[0].number };
}

/** Names them all at once, so that one run finds the whole list for `ignore`. */
function refuseTextColumns(
  columns: readonly TableColumn[],
  roles: readonly Role[],
  body: readonly Row[],
): void {
  const cell = (row: Row, i: number): Cell => row.cells[i] ?? '';
  const worded = (i: number): boolean =>
    isText(cell(body[0], i)) && !body.some((row) => isNumeric(cell(row, i)));
  const texts = columns.filter((_, i) => roles[i] === 'data' && worded(i));
  if (texts.length === 0) return;
  const [first] = texts;
  const names = quoteAll(texts.map(({ name }) => name));
  const numbers = columns
    .filter((column, i) => roles[i] === 'ignored' || texts.includes(column))
    .map(({ number }) => number);
  throw new InputError(
    `Row ${body[0].number}, ${describeColumn(first)}: ${quote(String(cell(body[0], first.number - 1)))} is not a number. Recode ${names} as plain numbers, or leave ${texts.length > 1 ? 'them' : 'it'} out with ${setting('ignore', numbers)}.`,
  );
}

function alignedNames(header: Row, body: readonly Row[], width: number, options: ReadOptions): string[] {
  const names = header.cells.slice(0, filledLength(header)).map(String);
  if (header.cells.length >= width) return names;
  // R's write.table gives the row names no cell in the header.
  const labels = body.map(({ cells }) => cells[0]);
  if (names.length === width - 1 && (options.index !== undefined || areRowLabels(labels)))
    return ['', ...names];
  const cure =
    names.length === width - 1
      ? `If the first column labels the rows, set ${setting('index', true)}; if`
      : 'Give each column a name; or if';
  throw new InputError(
    `Row ${header.number} has ${count(names.length, 'name')}, but row ${body[0].number} has ${count(filledLength(body[0]), 'cell')}. ${cure} row ${header.number} is a title, set ${setting('skip', header.number)}. Numbers that contain the delimiter need quotes.`,
  );
}

function areRowLabels(cells: readonly Cell[]): boolean {
  const first = cellValue(cells[0], '.');
  const counting =
    (first === 0 || first === 1) && cells.every((cell, i) => cellValue(cell, '.') === first + i);
  return counting || !cells.some(isNumeric);
}
