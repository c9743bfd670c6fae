import type { ReadOptions, TableData } from '../data.js';
import { COMMA, countLines, POINT, Scanner, TAB } from '../text/scanner.js';
import { TableBuilder } from './builder.js';
import { type DecimalMark, headOf, type Row } from './cells.js';
import { findDecimalMark } from './decimal-mark.js';
import { findDelimiter, parseDelimiter, SEMICOLON } from './delimiter.js';
import { findLayout, type Layout } from './layout.js';
import { QUOTE, Records } from './records.js';

/** How a text table is written. */
export interface Dialect {
  readonly delimiter: number;
  readonly layout: Layout;
  /** Undefined when neither an option nor a cell settled it, and a point is assumed. */
  readonly mark: DecimalMark | undefined;
  /** The offset of the first row of data. */
  readonly bodyStart: number;
}

/** Reads CSV, TSV and tables laid out with spaces, from UTF-8 text. */
export function readDelimited(text: Uint8Array, options: ReadOptions, notes: string[]): TableData {
  const dialect = findDialect(text, options, notes);
  const body = text.subarray(dialect.bodyStart);
  const reader = new BodyReader(dialect, countLines(body), body.length);
  reader.read(body);
  return reader.finish(notes);
}

export function findDialect(text: Uint8Array, options: ReadOptions, notes: string[]): Dialect {
  // Excel reads a first line like sep=; as the delimiter.
  const declared = /^"?sep=(.)"?$/i.exec(new Scanner(text).excerpt())?.[1];
  const firstLine = 1 + Math.max(options.skip ?? 0, declared ? 1 : 0);
  const given = options.delimiter ?? declared;
  const delimiter =
    given === undefined ? findDelimiter(text, firstLine, options, notes) : parseDelimiter(given);
  const layout = findLayout(headOf(new Records(text, delimiter, firstLine).rows()), options, notes);

  const records = new Records(text, delimiter, layout.start);
  const bodyStart = records.position;
  const rows = mayHoldDoubt(text.subarray(bodyStart), delimiter) ? records.rowsWithMarks() : [];
  const mark = options.decimal ?? findDecimalMark(rows, layout, delimiter !== SEMICOLON, notes);
  return { delimiter, layout, mark, bodyStart };
}

/** False when no cell can hold a comma, nor a point that a spreadsheet put between thousands. */
export function mayHoldDoubt(body: Uint8Array, delimiter: number): boolean {
  if (body.includes(delimiter === COMMA ? QUOTE : COMMA)) return true;
  return (delimiter === SEMICOLON || delimiter === TAB) && body.includes(POINT);
}

/** Reads the rows of data, from one piece of text or from several that each hold whole rows. */
export class BodyReader {
  private readonly builder: TableBuilder;
  private line: number;
  private last: Row | undefined;

  constructor(
    private readonly dialect: Dialect,
    lines: number,
    bytes: number,
  ) {
    // Each value takes a digit and a delimiter at least.
    this.builder = new TableBuilder(dialect.layout, dialect.mark ?? '.', lines, Math.ceil(bytes / 2));
    this.line = dialect.layout.start;
  }

  read(piece: Uint8Array): void {
    const { builder, dialect } = this;
    const records = new Records(piece, dialect.delimiter, 1);
    records.line = this.line;
    records.decimalMark = dialect.mark === ',' ? COMMA : POINT;
    let lastPosition = -1;
    let lastLine = 0;
    while (!records.done) {
      const { position, line } = records;
      const { length } = builder;
      if (!records.addPlainRow(builder)) builder.add(records.row());
      if (builder.length === length) continue;
      lastPosition = position;
      lastLine = line;
    }
    this.line = records.line;
    if (lastPosition < 0) return;
    records.position = lastPosition;
    records.line = lastLine;
    this.last = records.row();
  }

  finish(notes: string[]): TableData {
    return this.builder.finish(this.last, notes);
  }
}
