import { InputError } from '../../core/errors.js';
import { utf8 } from '../binary/bytes.js';
import { checkLimit } from '../limits.js';
import { COMMA, POINT, Scanner, SPACE, TAB } from '../text/scanner.js';
import type { TableBuilder } from './builder.js';
import type { Row } from './cells.js';

export const QUOTE = 0x22;
const HASH = 0x23;
/** The delimiter of a table with one column. */
export const NO_DELIMITER = -1;

/** Splits delimited text into rows by RFC 4180, with any mix of line ends. SPACE stands for any run of blanks. */
export class Records extends Scanner {
  constructor(
    text: Uint8Array,
    readonly delimiter: number,
    firstLine: number,
  ) {
    super(text);
    while (this.line < firstLine && !this.done) this.nextLine();
  }

  *rows(): Generator<Row> {
    while (!this.done) yield this.row();
  }

  /** Passes quickly over rows in which no cell has a point or a comma. */
  *rowsWithMarks(): Generator<Row> {
    while (!this.done) {
      const start = this.position;
      let quoted = false;
      for (; !this.atLineEnd(); this.position++) {
        const byte = this.peek();
        if (byte === QUOTE) quoted = !quoted;
        if (byte === POINT || (byte === COMMA && (quoted || this.delimiter !== COMMA))) break;
      }
      if (this.atLineEnd() && !quoted) this.nextLine();
      else {
        this.position = start;
        yield this.row();
      }
    }
  }

  row(): Row {
    const number = this.line;
    const cells: string[] = [];
    this.skipPadding();
    // Quotes in a comment need not pair up.
    const quoting = this.peek() !== HASH || this.bytes[this.position + 1] !== SPACE;
    do {
      cells.push(this.cell(quoting, cells.length + 1).trim());
      checkLimit(cells.length, 'table columns');
    } while (this.takeDelimiter());
    this.nextLine();
    return { number, cells, spaced: this.delimiter === SPACE };
  }

  /** The fast path: adds a row of plain numbers without making strings. False, with nothing moved, for any other row. */
  addPlainRow(builder: TableBuilder): boolean {
    const { position, line } = this;
    if (this.readPlainRow(builder)) return true;
    this.position = position;
    this.line = line;
    return false;
  }

  private readPlainRow(builder: TableBuilder): boolean {
    const { values } = builder;
    const { roles } = builder.layout;
    let length = builder.length;
    this.skipPadding();
    if (this.peek() === HASH) return false;
    for (let i = 0; i < roles.length; i++) {
      if (i > 0 && !this.takeDelimiter()) return false;
      if (roles[i] === 'data') {
        const quoted = this.take(QUOTE);
        // An unquoted comma that is both delimiter and decimal mark is the delimiter.
        if (!quoted && this.decimalMark === this.delimiter) return false;
        const value = this.number();
        if (!Number.isFinite(value) || (quoted && !this.take(QUOTE))) return false;
        values[length++] = value;
      } else if (roles[i] === 'ignored') this.skipCell(true, i + 1);
    }
    while (this.takeDelimiter());
    if (!this.atLineEnd()) return false;
    this.nextLine();
    builder.length = length;
    return true;
  }

  private skipPadding(): void {
    if (this.delimiter === TAB) while (this.take(SPACE));
    else this.skipBlanks();
  }

  /** Moves to the start of the next cell, if the row has one. */
  private takeDelimiter(): boolean {
    const start = this.position;
    if (this.peek() > SPACE) {
      if (!this.take(this.delimiter)) return false;
    } else {
      this.skipPadding();
      if (this.delimiter === SPACE) return this.position > start && !this.atLineEnd();
      if (!this.take(this.delimiter)) return false;
    }
    if (this.peek() <= SPACE) this.skipPadding();
    return true;
  }

  private cell(quoting: boolean, column: number): string {
    const start = this.position;
    const quoted = this.skipCell(quoting, column);
    checkLimit(this.position - start, 'bytes in one cell');
    const text = utf8(this.bytes.subarray(start, this.position)).trimEnd();
    // In a lone column, this is how pandas tells a missing value from a blank line.
    if (text === '""' && this.delimiter === NO_DELIMITER) return text;
    return quoted && text.endsWith('"') ? text.slice(1, -1).replaceAll('""', '"') : text;
  }

  private atCellEnd(): boolean {
    return this.atLineEnd() || (this.delimiter === SPACE ? this.atBlank() : this.peek() === this.delimiter);
  }

  /** Returns whether the cell began with a quote. */
  private skipCell(quoting: boolean, column: number): boolean {
    const { line } = this;
    const quoted = quoting && this.take(QUOTE);
    // A stray quote would swallow the rows up to the next one, which then has text after it.
    if (quoted && !(this.skipQuoted() && (this.line === line || this.atCellEnd()))) {
      throw new InputError(
        `Row ${line}, column ${column}: a quote opens and never closes. Close or remove it.`,
      );
    }
    while (!this.atCellEnd()) this.position++;
    return quoted;
  }

  /** Returns whether a closing quote came. */
  private skipQuoted(): boolean {
    while (!this.done) {
      if (this.atLineEnd()) this.nextLine();
      // Two quotes in a row stand for one.
      else if (this.bytes[this.position++] === QUOTE && !this.take(QUOTE)) return true;
    }
    return false;
  }
}
