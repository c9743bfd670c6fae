import { printable } from '../../io/messages.js';

/** At most `digits` significant digits; a dash for what has no value. */
export function numberText(value: number | undefined, digits = 6): string {
  if (value === undefined || Number.isNaN(value)) return '–';
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-3 || size >= 1e9) ? rounded.toExponential() : String(rounded);
}

export function durationText(ms: number): string {
  if (ms < 999.5) return `${numberText(ms, 3)} ms`;
  if (ms < 120_000) return `${numberText(ms / 1000, 3)} s`;
  return ms < 7_200_000 ? `${Math.round(ms / 60_000)} min` : `${numberText(ms / 3_600_000, 2)} h`;
}

/** Rows as lines of aligned columns, with control characters made visible. */
export function columns(rows: readonly (readonly string[])[]): string {
  const cells = rows.map((row) => row.map(printable));
  const widths: number[] = [];
  for (const row of cells) row.forEach((cell, at) => (widths[at] = Math.max(widths[at] ?? 0, cell.length)));
  return cells
    .map(
      (row) =>
        `${row
          .map((cell, at) => cell.padEnd(widths[at]))
          .join('  ')
          .trimEnd()}\n`,
    )
    .join('');
}
