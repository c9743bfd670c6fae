import { InputError } from '../../core/errors.js';
import type { ReadOptions } from '../data.js';
import { count, quote, setting } from '../messages.js';
import { cellValue, filledLength, isComment, isNumeric, isText, type Row } from './cells.js';

/** Where a table's names and data are among its first rows. */
export interface Top {
  readonly header: Row | undefined;
  /** The rows of the head from the first row of data on. */
  readonly body: readonly Row[];
  /** The usual number of cells in a row of data. */
  readonly width: number;
}

const HEADER_CHOICE = `Set ${setting('header', true)} if it holds names, or ${setting('header', false)} if it holds data.`;
const MOST_TITLE_NOTES = 3;

/** Tells titles, the header and data apart; whatever could be read in two ways is refused. */
export function findTop(head: readonly Row[], options: ReadOptions, notes: string[]): Top {
  if (head.length === 0) throw new InputError('The file holds no data.');
  const numeric = head.filter((row) => !isComment(row) && row.cells.some(isNumeric));
  if (numeric.length === 0) throw noNumbers(head);
  const width = usualLength(numeric);
  const firstFull = firstWithData(head, numeric, width);
  const above = head.slice(0, head.indexOf(firstFull));

  let header: Row | undefined;
  let start = above.length;
  if (options.headerRow !== undefined) {
    header = head.find(({ number }) => number === options.headerRow);
    if (!header) throw new InputError(`There are no names at ${setting('headerRow', options.headerRow)}.`);
    start = head.indexOf(header) + 1;
    while (start < head.length && head[start].cells.some(isText) && !numeric.includes(head[start])) start++;
  } else {
    header = options.header === false ? undefined : namesAbove(above, firstFull, width, options);
    if (!header && (options.header ?? holdsNames(firstFull, numeric.slice(1), width, notes)))
      header = firstFull;
    const firstData = above.findIndex(
      (row) => !isComment(row) && (!row.cells.some(isText) || fits(row, width)),
    );
    if (header) start = head.indexOf(header) + 1;
    else if (firstData >= 0) start = firstData;
  }

  const skipped = head.slice(0, start).filter((row) => row !== header);
  notes.push(
    ...skipped.slice(0, MOST_TITLE_NOTES).map((row) => `Skipped row ${row.number}: ${excerpt(row)}.`),
  );
  if (skipped.length > MOST_TITLE_NOTES) {
    notes.push(`Skipped ${count(skipped.length - MOST_TITLE_NOTES, 'more row')} above the data.`);
  }
  const body = head.slice(start).filter((row) => !isComment(row));
  if (body.length === 0) throw new InputError(`The table has no rows of data below row ${header?.number}.`);
  return { header: header && withoutHash(header), body, width: usualLength(body) };
}

/** The first row with numbers that is no title, as "Sales, 2020" is. */
function firstWithData(head: readonly Row[], numeric: readonly Row[], width: number): Row {
  const full = numeric.filter((row) => filledLength(row) >= width || !row.cells.some(isText));
  const typical = full[full.length - 1];
  const clean =
    full.find(({ cells }) => cells.every((cell, i) => !isText(cell) || isText(typical.cells[i] ?? ''))) ??
    typical;
  const names = head[head.indexOf(clean) - 1] as Row | undefined;
  return names && fits(names, width) && !names.cells.some(isNumeric) ? clean : full[0];
}

function noNumbers(head: readonly Row[]): InputError {
  if (head.length === 1) return new InputError(`The file holds one row and no numbers: ${excerpt(head[0])}.`);
  return new InputError(
    `Rows ${head[0].number} to ${head.at(-1)?.number} hold no numbers; row ${head[1].number} is ${excerpt(head[1])}. If this is a table, set ${setting('delimiter')}, ${setting('skip')} or ${setting('encoding')}.`,
  );
}

function excerpt({ cells }: Row): string {
  return quote(cells.filter((cell) => cell !== '').join(' '));
}

/** The commonest length; the greater of two that tie. */
function usualLength(rows: readonly Row[]): number {
  const tally = new Map<number, number>();
  for (const length of rows.map(filledLength)) tally.set(length, (tally.get(length) ?? 0) + 1);
  return [...tally].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0][0];
}

/** `numpy.savetxt` puts `# ` before the names. */
function withoutHash(row: Row): Row {
  if (!isComment(row)) return row;
  const [first, ...rest] = row.cells;
  const name = String(first).replace(/^#+\s*/, '');
  return { ...row, cells: name === '' && row.spaced ? rest : [name || '#', ...rest] };
}

/** Whether the row has a cell for each column, and is not a title padded with empty cells. */
function fits(row: Row, width: number): boolean {
  const filled = row.cells.filter((cell) => cell !== '').length;
  const named = filled > 1 || filledLength(row) >= width;
  return named && row.cells.length >= width && filledLength(row) <= width;
}

function namesAbove(
  above: readonly Row[],
  firstData: Row,
  width: number,
  options: ReadOptions,
): Row | undefined {
  const worded = above.filter((row) => row.cells.some(isText));
  const plain = worded.filter((row) => !isComment(row));
  const candidates = plain.filter((row) => fits(row, width));
  const last = candidates.at(-1);
  const previous = candidates.at(-2);
  if (last && previous && previous.number === last.number - 1) {
    throw new InputError(
      `Rows ${previous.number} (${excerpt(previous)}) and ${last.number} (${excerpt(last)}) could both hold the column names. Choose with ${setting('headerRow', previous.number)} or ${setting('headerRow', last.number)}.`,
    );
  }
  const nearest = plain.at(-1);
  // More or fewer names than cells: whether that is R's row names or a fault is settled with the columns.
  const uneven = nearest && nearest.cells.filter((cell) => cell !== '').length > 1;
  if (
    uneven &&
    nearest !== last &&
    Math.abs(filledLength(nearest) - width) === 1 &&
    !nearest.cells.some(isNumeric)
  ) {
    return nearest;
  }
  if (last) return last;
  if (uneven && !nearest.spaced && nearest.number === firstData.number - 1) return nearest;
  const comment = worded.at(-1);
  if (comment && isComment(comment) && fits(withoutHash(comment), width)) return comment;
  return options.header && nearest?.number === firstData.number - 1 ? nearest : undefined;
}

/** Whether a first row that has numbers in it is a header all the same. */
function holdsNames(first: Row, below: readonly Row[], width: number, notes: string[]): boolean {
  const counts = (from: number): boolean =>
    first.cells.slice(from, width).every((cell, i) => String(cell) === `${i}`);
  if (width > 1 && first.cells[0] === '' && below.length > 0 && below.every(({ cells }) => cells[0] !== '')) {
    // pandas names columns 0, 1, 2, …, after an empty cell when it writes the index.
    if (counts(1)) return true;
    throw new InputError(
      `Row ${first.number}, column 1 is empty, as in a header, but numbers follow. ${HEADER_CHOICE}`,
    );
  }
  const word = first.cells.findIndex(
    (cell, i) => isText(cell) && below.some(({ cells }) => isNumeric(cells[i] ?? '')),
  );
  if (word >= 0) {
    throw new InputError(
      `Row ${first.number} mixes numbers with text (${quote(String(first.cells[word]))} in column ${word + 1}). ${HEADER_CHOICE}`,
    );
  }
  if (width < 2 || !counts(0)) return false;
  const doubt = `Row ${first.number} counts 0, 1, … as the names that pandas writes do`;
  const whole = (row: Row): boolean =>
    row.cells.every((cell) => cell === '' || Number.isInteger(cellValue(cell, '.')));
  if (width > 2 && !below.every(whole)) throw new InputError(`${doubt}. ${HEADER_CHOICE}`);
  notes.push(`${doubt}, but was read as data. If it holds names, set ${setting('header', true)}.`);
  return false;
}
