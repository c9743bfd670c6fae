/** Text from a delimited file, or a number that a workbook stored as one. */
export type Cell = string | number;
export type DecimalMark = '.' | ',';

export interface Row {
  /** The line or worksheet row, counted from 1. */
  readonly number: number;
  /** Text is trimmed; an empty cell is ''. */
  readonly cells: readonly Cell[];
  /** Split at spaces, so that the words of a title look like cells. */
  readonly spaced?: boolean;
}

function numberPattern(mark: string, separators: string): RegExp {
  // Groups of three with one separator throughout, or the Indian 12,34,567.
  const grouped = `[1-9]\\d{0,2}([${separators}])\\d{3}(?:\\1\\d{3})*${mark === ',' ? '' : '|[1-9]\\d?(?:,\\d\\d)+,\\d{3}'}`;
  const fraction = mark === ',' ? ',\\d+' : '\\.\\d*';
  return new RegExp(`^[-+]?(?:(?:\\d+|${grouped})(?:${fraction})?|[${mark}]\\d+)(?:[eE][-+]?\\d+)?$`);
}

const PATTERNS = { '.': numberPattern('.', ", '’"), ',': numberPattern(',', ". '’") };
const SEPARATORS = { '.': /[, '’]/g, ',': /[. '’]/g };
const MISSING = /^(|""|[-–—.?]|[-+]?(nan|inf|infinity)|n\/?a|null|none|missing|#n\/a|#[a-z/0]+[!?])$/i;

/** The cell's value, or NaN when it is not a number with this decimal mark. TRUE and FALSE are 1 and 0. */
export function cellValue(cell: Cell, mark: DecimalMark): number {
  if (typeof cell === 'number') return cell;
  // Typeset minus signs, any kind of space, and full-width forms.
  const text = cell.replaceAll('−', '-').replace(/[\p{Zs}＋-９]/gu, (wide) => wide.normalize('NFKC'));
  if (PATTERNS[mark].test(text)) return Number(text.replace(SEPARATORS[mark], '').replace(',', '.'));
  return /^true$/i.test(text) ? 1 : /^false$/i.test(text) ? 0 : NaN;
}

export function isNumeric(cell: Cell): boolean {
  return !Number.isNaN(cellValue(cell, '.')) || !Number.isNaN(cellValue(cell, ','));
}

/** Empty, or one of the usual words for an absent value. */
export function isMissing(cell: Cell): boolean {
  return typeof cell === 'string' && MISSING.test(cell);
}

export function isText(cell: Cell): boolean {
  return !isNumeric(cell) && !isMissing(cell);
}

/** The number of cells up to the last one that is not empty. */
export function filledLength({ cells }: Row): number {
  return cells.findLastIndex((cell) => cell !== '') + 1;
}

/** A row such as `# measured in May`. A row that starts with `#N/A` or `#17` is data. */
export function isComment(row: Row): boolean {
  const first = String(row.cells[0]);
  return (
    /^#+(\s|$)/.test(first) || (/^#+\p{L}/u.test(first) && !isMissing(first) && !row.cells.some(isNumeric))
  );
}

const HEAD_ROWS = 200;
const FEWEST_HEAD_ROWS = 12;
const HEAD_CELLS = 5000;

/** The first rows that are not blank, from which the delimiter and the layout are judged. */
export function headOf(rows: Iterable<Row>): Row[] {
  const head: Row[] = [];
  let cells = 0;
  let plainRows = 0;
  for (const row of rows) {
    if (filledLength(row) === 0) continue;
    head.push(row);
    if (isComment(row)) continue;
    cells += row.cells.length;
    if (++plainRows >= (cells > HEAD_CELLS ? FEWEST_HEAD_ROWS : HEAD_ROWS)) break;
  }
  return head;
}
