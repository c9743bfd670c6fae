import Papa from 'papaparse';
import type { ArrayInput } from '../../core/contracts/arrays.js';
import { InputError } from '../../core/errors.js';
import { concatenate } from '../binary/bytes.js';
import { count } from '../messages.js';
import { rowMajor } from './row-major.js';

export interface CsvOptions {
  /** A name for each column of the file, the column of labels included. */
  readonly header?: readonly string[];
  /** A text for each row, written as the first column. */
  readonly labels?: readonly string[];
}

/** What a spreadsheet would run. papaparse's own pattern misses text with a line break in it. */
const FORMULA = /^(\s*[=+\-@＝＋－＠]|[\t\r\n])/;
/** Spreadsheets in other regions split at these, which could start a new cell with a formula. */
const OTHER_DELIMITERS = /[;\t]/;
const CELLS_PER_PIECE = 1 << 16;

/**
 * A vector as one column, or a matrix, in UTF-8 with every digit kept. A complex column becomes two: real, imaginary.
 * Text that a spreadsheet would take for a formula gets a leading apostrophe.
 *
 * @example
 * writeCsv(x, { header: ['feature', 'coefficient'], labels: names });
 */
export function writeCsv(array: ArrayInput, { header, labels }: CsvOptions = {}): Uint8Array {
  const { data, shape } = rowMajor(array, 'array', { infinite: true });
  if (shape.length > 2)
    throw new InputError(`CSV holds two axes, but the array has ${shape.length}. Write .npy instead.`);
  const [rows] = shape;
  const width = data.length / rows;
  if (labels && labels.length !== rows) {
    throw new InputError(`There are ${count(labels.length, 'label')} for ${count(rows, 'row')}.`);
  }
  const columns = width + (labels ? 1 : 0);
  if (header && header.length !== columns) {
    throw new InputError(`The header has ${count(header.length, 'name')} for ${count(columns, 'column')}.`);
  }
  const pieces = header ? [encode([[...header]])] : [];
  const step = Math.ceil(CELLS_PER_PIECE / width);
  for (let start = 0; start < rows; start += step) {
    const line = (row: number): (string | number)[] => [
      ...(labels ? [labels[row]] : []),
      ...data.subarray(row * width, (row + 1) * width),
    ];
    pieces.push(encode(Array.from({ length: Math.min(step, rows - start) }, (_, i) => line(start + i))));
  }
  return concatenate(pieces);
}

function encode(rows: (string | number)[][]): Uint8Array {
  const quotes = (cell: unknown): boolean => typeof cell === 'string' && OTHER_DELIMITERS.test(cell);
  return new TextEncoder().encode(
    `${Papa.unparse(rows, { newline: '\n', escapeFormulae: FORMULA, quotes })}\n`,
  );
}
