/** Three significant digits, or two below 1; whole numbers stay whole. */
export function figure(value: number): string {
  return String(Number.isInteger(value) ? value : Number(value.toPrecision(value < 1 ? 2 : 3)));
}

export function printRow(cells: readonly (string | number)[]): void {
  console.log(`| ${cells.map((cell) => (typeof cell === 'number' ? figure(cell) : cell)).join(' | ')} |`);
}

/** Prints a Markdown table, to which `printRow` can add. */
export function printTable(heads: readonly string[], rows: readonly (string | number)[][] = []): void {
  console.log();
  [heads, heads.map(() => '---'), ...rows].forEach(printRow);
}
