import type { Row } from './paper.js';

const HEADINGS = ['Claim', 'Paper', 'Ours', 'Reproduces'];
const VERDICTS = { true: 'yes', false: 'no', 'in part': 'in part' };

/** An aligned Markdown table, which reads as well in a terminal. */
export function tableOf(rows: readonly Row[]): string {
  const body = rows.map(({ claim, paper, ours, reproduces }) =>
    [claim, paper, ours, VERDICTS[`${reproduces}`]].map((cell) => cell.replaceAll('|', '\\|')),
  );
  const widths = HEADINGS.map((heading, i) => Math.max(heading.length, ...body.map((row) => row[i].length)));
  return [HEADINGS, widths.map((width) => '-'.repeat(width)), ...body]
    .map((cells) => `| ${cells.map((cell, i) => cell.padEnd(widths[i])).join(' | ')} |`)
    .join('\n');
}

/** The page with `table` between the markers of `name`. Without them, it gets a new section called `heading`. */
export function withTable(page: string, name: string, heading: string, table: string): string {
  const [open, close] = [`<!-- reproduce:${name} -->`, `<!-- /reproduce:${name} -->`];
  const [start, end] = [page.indexOf(open), page.indexOf(close)];
  const block = `${open}\n\n${table}\n\n`;
  if (start < 0 && end < 0) return `${page.trimEnd()}\n\n## ${heading}\n\n${block}${close}\n`;
  if (start < 0 || end < start) throw new Error(`The page must have ${open} and then ${close}.`);
  return page.slice(0, start) + block + page.slice(end);
}
