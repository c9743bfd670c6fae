import { InputError } from '../../core/errors.js';
import type { TableData } from '../data.js';
import { checkLimit } from '../limits.js';
import { count, quote, setting } from '../messages.js';
import {
  type Cell,
  cellValue,
  type DecimalMark,
  filledLength,
  isComment,
  isMissing,
  isNumeric,
  type Row,
} from './cells.js';
import { describeColumn } from './columns.js';
import type { Layout } from './layout.js';

const SUMMARY = /^((grand )?totals?|sum|mean|average):?$/i;

/** Gathers the rows of a table into one array, and words the error for a cell that is not a number. */
export class TableBuilder {
  /** A fast reader may write a row here from `length` on, and then advance `length`. */
  readonly values: Float64Array;
  length = 0;
  private readonly width: number;
  private readonly comments: number[] = [];
  private readonly gaps: { first: number; rows: number; length: number }[] = [];

  /** `mostCells` bounds the allocation when many of `mostRows` are blank or short. */
  constructor(
    readonly layout: Layout,
    private readonly mark: DecimalMark,
    mostRows: number,
    mostCells = Infinity,
  ) {
    this.width = layout.roles.filter((role) => role === 'data').length;
    const capacity = Math.min(mostRows * this.width, mostCells);
    checkLimit(capacity, 'values');
    this.values = new Float64Array(capacity);
  }

  add(row: Row): void {
    const { roles } = this.layout;
    const filled = filledLength(row);
    if (filled === 0) return this.addBlank(row);
    if (isComment(row)) return void this.comments.push(row.number);
    // With spaces between cells, a short row does not show which cell it lacks.
    if (
      filled > roles.length ||
      row.cells.length < (row.spaced ? roles.length : roles.lastIndexOf('data') + 1)
    ) {
      throw new InputError(
        `Row ${row.number} has ${count(filled, 'cell')}, but the table has ${count(roles.length, 'column')}: ${quote(row.cells.join(' | '))}. Mend or remove the row, or set ${this.length === 0 ? `${setting('skip')}, ` : ''}${setting('delimiter')} or ${setting('decimal')}.`,
      );
    }
    roles.forEach((role, i) => {
      const cell = row.cells[i] ?? '';
      if (role === 'margin' && cell !== '')
        throw this.refuse(row, i, 'the column is empty in the rows above.');
      if (role !== 'data') return;
      const value = cellValue(cell, this.mark);
      if (!Number.isFinite(value)) throw this.refuse(row, i, this.fault(cell, value));
      this.values[this.length++] = value;
    });
  }

  /** `last` is the last row of data. */
  finish(last: Row | undefined, notes: string[]): TableData {
    const total = last?.cells.find((cell) => SUMMARY.test(String(cell)));
    if (total)
      notes.push(
        `Row ${last?.number} is labelled ${quote(String(total))}, but was read as data. Remove it if it sums up the others.`,
      );
    const { columns, roles, header } = this.layout;
    const inner = this.gaps.filter(({ length }) => length < this.length);
    if (inner.length > 0) {
      const rows = inner.reduce((total, gap) => total + gap.rows, 0);
      notes.push(`Skipped ${count(rows, 'blank row')} within the data, from row ${inner[0].first}.`);
    }
    if (this.comments.length > 0) {
      notes.push(
        `Skipped ${count(this.comments.length, 'comment')} within the data, from row ${this.comments[0]}.`,
      );
    }
    return {
      kind: 'table',
      array: { data: this.values.subarray(0, this.length), shape: [this.length / this.width, this.width] },
      columns: columns.filter((_, i) => roles[i] === 'data'),
      header,
      notes,
    };
  }

  private addBlank({ number }: Row): void {
    const gap = this.gaps.at(-1);
    if (gap?.length === this.length) gap.rows++;
    else this.gaps.push({ first: number, rows: 1, length: this.length });
  }

  private fault(cell: Cell, value: number): string {
    const text = quote(String(cell));
    if (cell === '') return 'the cell is empty.';
    if (isMissing(cell)) return `${text} is a missing or infinite value.`;
    if (!Number.isNaN(value)) return `${text} is too large for a double.`;
    if (!isNumeric(cell)) return `${text} is not a number.`;
    const other = this.mark === '.' ? ',' : '.';
    return `${text} is not a number when the decimal mark is "${this.mark}"; it is with ${setting('decimal', other)}.`;
  }

  private refuse(row: Row, i: number, fault: string): InputError {
    return new InputError(
      `Row ${row.number}, ${describeColumn(this.layout.columns[i])}: ${fault} Mend the cell, remove the row, or leave the column out with ${setting('ignore', [i + 1])}.`,
    );
  }
}
