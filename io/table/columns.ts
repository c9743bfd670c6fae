import { InputError } from '../../core/errors.js';
import type { TableColumn } from '../data.js';
import { quote, quoteAll, setting } from '../messages.js';

export function foldName(name: string): string {
  return name.normalize('NFKC').trim().replace(/\s+/g, ' ').toUpperCase().toLowerCase();
}

/** Finds a column by its exact name, else by its name in any letter case, else by its number in the file. */
export function findColumn(
  columns: readonly TableColumn[],
  wanted: string | number,
  option: string,
): TableColumn {
  const text = String(wanted);
  const folded = foldName(text);
  const byName = [
    ({ name }: TableColumn) => name === text,
    ({ name }: TableColumn) => foldName(name) === folded,
  ];
  const byNumber = ({ number }: TableColumn): boolean => String(number) === folded;
  for (const matches of typeof wanted === 'number' ? [byNumber] : [...byName, byNumber]) {
    const found = columns.filter(matches);
    if (found.length === 1) return found[0];
    if (found.length === 0) continue;
    const numbers = found.map(({ number }) => number).join(' and ');
    throw new InputError(
      `${quote(text)} names the columns ${numbers}. Give ${setting(option)} one of these numbers.`,
    );
  }
  const names = quoteAll(columns.map(({ name }) => name));
  throw new InputError(
    `There is no column ${quote(text)} for ${setting(option)}. Give a number from ${columns[0].number} to ${columns.at(-1)?.number}, or one of ${names}.`,
  );
}

/** `column 3 ("bmi")`, for messages. */
export function describeColumn({ name, number }: TableColumn): string {
  return name === `column ${number}` ? name : `column ${number} (${quote(name)})`;
}
