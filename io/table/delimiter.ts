import { InputError } from '../../core/errors.js';
import type { ReadOptions } from '../data.js';
import { quote, setting } from '../messages.js';
import { COMMA, SPACE, TAB } from '../text/scanner.js';
import { filledLength, headOf, isComment, isNumeric, isText, type Row } from './cells.js';
import { NO_DELIMITER, Records } from './records.js';

export const SEMICOLON = 0x3b;
const BAR = 0x7c;
/** Below this difference in the share of unread characters, the order of preference decides. */
const SMALLEST_LEAD = 0.02;
const NAMED = new Map([
  ['tab', TAB],
  ['\\t', TAB],
  ['space', SPACE],
  ['comma', COMMA],
  ['semicolon', SEMICOLON],
]);

export function parseDelimiter(delimiter: string): number {
  const named = NAMED.get(delimiter.toLowerCase());
  if (named !== undefined) return named;
  if (/^[\t -~]$/.test(delimiter) && !/[\w".+-]/.test(delimiter)) return delimiter.charCodeAt(0);
  throw new InputError(
    `${quote(delimiter)} cannot be a delimiter. Give tab, space, or one ASCII mark that is not part of a number.`,
  );
}

interface Trial {
  readonly delimiter: number;
  readonly head: readonly Row[];
  /** The rows that hold a number. */
  readonly numeric: readonly Row[];
  /** The share of the characters that lie in cells that are neither numbers nor empty. */
  readonly unread: number;
}

/** The delimiter under which the most of the first rows reads as numbers. */
export function findDelimiter(
  text: Uint8Array,
  firstLine: number,
  options: ReadOptions,
  notes: string[],
): number {
  // In order of preference: 1,5;2,5 has its commas inside numbers.
  const trials = [TAB, SEMICOLON, COMMA, BAR, SPACE].map((delimiter) => attempt(text, delimiter, firstLine));
  const splitting = trials.filter(({ numeric }) => numeric.some((row) => row.cells.length > 1));
  const plausible = splitting.filter((trial) => {
    if (trial.delimiter === COMMA && options.decimal === ',') return !isOneDecimalColumn(trial);
    if (trial.delimiter !== SPACE) return true;
    // Spaces also occur in titles and labels, so they must split the data itself, and better than any other mark.
    const last = trial.numeric[trial.numeric.length - 1];
    return last.cells.length > 1 && (splitting.length === 1 || !last.cells.some(isText));
  });
  if (plausible.length === 0) return NO_DELIMITER;
  const best = plausible.reduce((a, b) => (b.unread < a.unread - SMALLEST_LEAD ? b : a));
  if (best.delimiter === COMMA && options.decimal === undefined && isOneDecimalColumn(best))
    doubtColumns(best, notes);
  else if (best.delimiter === COMMA || best.delimiter === SPACE) refuseGroupedColumn(best);
  return best.delimiter;
}

/** Under a wrong delimiter quotes may not pair up; under the right one the reader meets the fault again. */
function* rowsBeforeFault(records: Records): Generator<Row> {
  try {
    yield* records.rows();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
}

function attempt(text: Uint8Array, delimiter: number, firstLine: number): Trial {
  const head = headOf(rowsBeforeFault(new Records(text, delimiter, firstLine)));
  const rows = head.filter((row) => !isComment(row));
  // The later rows are data, whatever titles come first.
  const cells = rows.slice(rows.length >> 1).flatMap((row) => row.cells);
  const length = (some: typeof cells): number =>
    some.reduce<number>((total, cell) => total + String(cell).length + 1, 0);
  const numeric = rows.filter((row) => row.cells.some(isNumeric));
  return { delimiter, head, numeric, unread: length(cells.filter(isText)) / length(cells) };
}

/** Whether the rows, like `3,25`, could as well be one number each, with no pair of names to say otherwise. */
function isOneDecimalColumn({ head, numeric }: Trial): boolean {
  const named = head.some((row) => !numeric.includes(row) && filledLength(row) > 1);
  return (
    !named &&
    numeric.every(
      ({ cells }) =>
        /^[-+−]?[\d. ]+(;\d+(e[-+]?\d+)?)?$/i.test(cells.join(';')) && isNumeric(cells.join(',')),
    )
  );
}

function doubtColumns({ head, numeric }: Trial, notes: string[]): void {
  const pair = numeric.find((row) => row.cells.length > 1) ?? numeric[0];
  const doubt = `Row ${pair.number}: ${quote(pair.cells.join(','))} is one number with ${setting('decimal', ',')}`;
  const odd = numeric.some(
    ({ cells }) => cells.length === 1 || /^0\d/.test(String(cells[1])) || cells[0] === '-0',
  );
  if (odd || head.length > numeric.length)
    throw new InputError(`${doubt} and two with ${setting('delimiter', ',')}. Set one.`);
  notes.push(`${doubt}, but was read as two columns.`);
}

/** Under a lone name, rows like `1,234.5` or `1 234` may be one column with grouped thousands. */
function refuseGroupedColumn({ delimiter, head, numeric }: Trial): void {
  const separator = String.fromCharCode(delimiter);
  const name = head[head.indexOf(numeric[0]) - 1] as Row | undefined;
  if (name?.cells.length !== 1 || !numeric.every(({ cells }) => isNumeric(cells.join(separator)))) return;
  const { number, cells } = numeric.find((row) => row.cells.length > 1) ?? numeric[0];
  throw new InputError(
    `Row ${number}: ${quote(cells.join(separator))} is one number with ${setting('delimiter', 'tab')} and several with ${setting('delimiter', separator)}. Set one.`,
  );
}
