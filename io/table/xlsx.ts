import { strToU8, zipSync } from 'fflate';
import readWorkbook from 'read-excel-file/universal';
import { InputError } from '../../core/errors.js';
import { utf8 } from '../binary/bytes.js';
import type { ZipEntry } from '../binary/zip.js';
import type { ReadOptions, TableData } from '../data.js';
import { checkLimit } from '../limits.js';
import { quote, quoteAll, setting, undecodable } from '../messages.js';
import { filledLength, isNumeric, type Row } from './cells.js';
import { foldName } from './columns.js';
import { readRows, toCell } from './rows.js';

interface Sheet {
  readonly name: string;
  readonly rows: readonly Row[];
}

export async function readXlsx(
  entries: readonly ZipEntry[],
  options: ReadOptions,
  notes: string[],
): Promise<TableData> {
  const workbook = await readWorkbook(repack(entries)).catch((error: unknown) => {
    throw undecodable('the workbook', error);
  });
  const sheets = workbook.map(({ sheet, data }) => ({
    name: sheet,
    rows: data.map((cells, i) => ({ number: i + 1, cells: cells.map(toCell) })),
  }));
  const sheet = options.sheet === undefined ? onlyTable(sheets, notes) : findSheet(sheets, options.sheet);
  return readRows(sheet.rows, options, notes);
}

/** The library trusts an archive's claims, so it gets an uncompressed copy of parts that have been checked. */
function repack(entries: readonly ZipEntry[]): ArrayBuffer {
  const parts = entries.filter(({ name }) => /\.(xml|rels)$/.test(name));
  checkLimit(
    parts.reduce((total, { size }) => total + size, 0),
    'bytes of workbook XML',
  );
  let cells = 0;
  const files = parts.map((part): [string, Uint8Array] => {
    const bytes = part.read();
    const xml = utf8(bytes);
    if (!/<(\w+:)?sheetData\b/.test(xml)) return [part.name, bytes];
    checkLimit((cells += area(xml)), 'worksheet cells');
    return [part.name, strToU8(showFaults(xml))];
  });
  return zipSync(Object.fromEntries(files), { level: 0 }).buffer;
}

/** The cells that the library will make: it fills the rectangle from A1 to the farthest row and value. */
function area(xml: string): number {
  let rows = 0;
  let columns = 1;
  for (const [tag, letters, digits] of xml.matchAll(
    /<(?:\w+:)?(?:c|row)\s[^<>]*?\br\s*=\s*["']([^\d"'<>]*)([^"'<>]*)[^<>]*>/g,
  )) {
    rows = Math.max(rows, Number(digits));
    if (tag.endsWith('/>')) continue;
    columns = Math.max(
      columns,
      [...letters].reduce((column, letter) => 26 * column + letter.charCodeAt(0) - 64, 0),
    );
  }
  return rows * columns;
}

/** The library reads #DIV/0! and formulas without a saved result as empty, so a row of them would pass for blank. */
function showFaults(xml: string): string {
  return xml
    .replace(/(<(?:\w+:)?c\s[^<>]*\bt=["'])e(["'])/g, '$1str$2')
    .replace(
      /<c\s(?![^<>]*\bt="str")[^<>]*?\b(r="\w+")[^<>]*><f\b[^<>]*>(?:[^<>]*<\/f>)?(?:<v ?\/>|<v><\/v>)?<\/c>/g,
      '<c $1 t="str"><v>a formula with no saved result</v></c>',
    );
}

function onlyTable(sheets: readonly Sheet[], notes: string[]): Sheet {
  const filled = sheets.filter(({ rows }) => rows.some((row) => filledLength(row) > 0));
  const numeric = filled.filter(({ rows }) => rows.some(({ cells }) => cells.some(isNumeric)));
  if (numeric.length > 1) {
    throw new InputError(
      `The sheets ${names(numeric)} all hold numbers. Choose one with ${setting('sheet')}.`,
    );
  }
  const sheet = numeric.at(0) ?? filled.at(0);
  if (!sheet) throw new InputError('The workbook is empty.');
  if (filled.length > 1) notes.push(`Read the sheet ${quote(sheet.name)}; no other holds numbers.`);
  return sheet;
}

function findSheet(sheets: readonly Sheet[], wanted: string | number): Sheet {
  const named = sheets.find(({ name }) => typeof wanted === 'string' && foldName(name) === foldName(wanted));
  const sheet = named ?? sheets[Number(wanted) - 1];
  if (sheet) return sheet;
  throw new InputError(`There is no sheet ${quote(String(wanted))}. The workbook has ${names(sheets)}.`);
}

function names(sheets: readonly Sheet[]): string {
  return quoteAll(sheets.map(({ name }) => name));
}
