import { InputError } from '../../core/errors.js';
import { quote, setting } from '../messages.js';
import { cellValue, type DecimalMark, isComment, type Row } from './cells.js';
import { describeColumn } from './columns.js';
import type { Layout } from './layout.js';

/** A cell like 1,234 or 1.234, whose value depends on the decimal mark. */
interface Doubt {
  readonly place: string;
  readonly text: string;
}

/**
 * The decimal mark of the first cell that tells, or undefined when none does and a point will serve. `pointIsUsual`
 * says whether it serves for cells like `1.234`; for cells like `1,234` it never does.
 */
export function findDecimalMark(
  rows: Iterable<Row>,
  layout: Layout,
  pointIsUsual: boolean,
  notes: string[],
): DecimalMark | undefined {
  let doubt: Doubt | undefined;
  for (const row of rows) {
    if (row.number < layout.start || isComment(row)) continue;
    for (const [i, text] of row.cells.entries()) {
      if (layout.roles[i] !== 'data' || typeof text === 'number' || !/[.,]/.test(text)) continue;
      const [withPoint, withComma] = [cellValue(text, '.'), cellValue(text, ',')].map(
        (value) => !Number.isNaN(value),
      );
      if (withPoint !== withComma) return withPoint ? '.' : ',';
      if (withPoint && (!doubt || (text.includes(',') && !doubt.text.includes(',')))) {
        doubt = { place: `Row ${row.number}, ${describeColumn(layout.columns[i])}`, text };
      }
    }
  }
  if (!doubt) return undefined;
  const { place, text } = doubt;
  if (!pointIsUsual || text.includes(',')) {
    throw new InputError(
      `${place}: ${quote(text)} is ${cellValue(text, '.')} with ${setting('decimal', '.')} and ${cellValue(text, ',')} with ${setting('decimal', ',')}. No other cell tells which; set one.`,
    );
  }
  notes.push(
    `${place}: ${quote(text)} was read with a decimal point. If points group thousands, set ${setting('decimal', ',')}.`,
  );
  return undefined;
}
