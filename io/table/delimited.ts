import type { ReadOptions, TableData } from '../data.js';
import { countLines, POINT, Scanner, TAB } from '../text/scanner.js';
import { TableBuilder } from './builder.js';
import { type DecimalMark, headOf } from './cells.js';
import { findDecimalMark } from './decimal-mark.js';
import { COMMA, findDelimiter, parseDelimiter, SEMICOLON } from './delimiter.js';
import { findLayout } from './layout.js';
import { QUOTE, Records } from './records.js';

/** Reads CSV, TSV and tables laid out with spaces, from UTF-8 text. */
export function readDelimited(text: Uint8Array, options: ReadOptions, notes: string[]): TableData {
  // Excel reads a first line like sep=; as the delimiter.
  const declared = /^"?sep=(.)"?$/i.exec(new Scanner(text).excerpt())?.[1];
  const firstLine = 1 + Math.max(options.skip ?? 0, declared ? 1 : 0);
  const given = options.delimiter ?? declared;
  const delimiter =
    given === undefined ? findDelimiter(text, firstLine, options, notes) : parseDelimiter(given);
  const layout = findLayout(headOf(new Records(text, delimiter, firstLine).rows()), options, notes);

  const records = new Records(text, delimiter, layout.start);
  const body = text.subarray(records.position);
  const findMark = (): DecimalMark => {
    // These spare a pass over a file in which no cell can hold a decimal comma.
    const commas = body.includes(delimiter === COMMA ? QUOTE : COMMA);
    const local = delimiter === SEMICOLON || delimiter === TAB;
    if (!commas && !(local && body.includes(POINT))) return '.';
    return findDecimalMark(
      new Records(text, delimiter, layout.start).rows(),
      layout,
      delimiter !== SEMICOLON,
      notes,
    );
  };
  const mark = options.decimal ?? findMark();
  records.decimalMark = mark.charCodeAt(0);

  // Each value takes a digit and a delimiter at least.
  const builder = new TableBuilder(layout, mark, countLines(body), Math.ceil(body.length / 2));
  while (!records.done) {
    if (!records.addPlainRow(builder)) builder.add(records.row());
  }
  return builder.finish(notes);
}
