import type { ReadOptions, TableData } from '../data.js';
import { TableBuilder } from './builder.js';
import { filledLength, headOf, type Row } from './cells.js';
import { findDecimalMark } from './decimal-mark.js';
import { findLayout } from './layout.js';

/** Reads a table that is in cells already: a worksheet, or a list of JSON records. */
export function readRows(all: readonly Row[], options: ReadOptions, notes: string[]): TableData {
  const rows = all.filter(({ number }) => number > (options.skip ?? -1));
  const layout = findLayout(headOf(rows), options, notes);
  const body = rows.filter(({ number }) => number >= layout.start);
  const builder = new TableBuilder(
    layout,
    options.decimal ?? findDecimalMark(body, layout, true, notes) ?? '.',
    body.length,
  );
  for (const row of body) builder.add(row);
  return builder.finish(
    body.findLast((row) => filledLength(row) > 0),
    notes,
  );
}

/** A value of any type as a cell. */
export function toCell(value: unknown): string | number {
  if (typeof value === 'number') return value;
  if (typeof value === 'string') return value.trim();
  if (value === null || value === undefined) return '';
  if (value instanceof Date) return value.toJSON()?.replace('T00:00:00.000Z', '') ?? 'a date';
  return typeof value === 'boolean' ? String(value) : Array.isArray(value) ? '[…]' : '{…}';
}
