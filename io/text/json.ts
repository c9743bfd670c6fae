import type { SparseMatrix } from '../../core/contracts/arrays.js';
import { InputError } from '../../core/errors.js';
import { utf8 } from '../binary/bytes.js';
import { compressedMatrix, coordinateMatrix } from '../binary/sparse.js';
import type { Data, DenseArray, ReadOptions } from '../data.js';
import { checkedSize, checkLimit } from '../limits.js';
import { count, quote } from '../messages.js';
import { cellValue, isNumeric } from '../table/cells.js';
import { readRows, toCell } from '../table/rows.js';
import { fromArray, readVariables, type Variable } from '../variables.js';
import { parseJson } from './json-syntax.js';
import { Scanner } from './scanner.js';

type Fields = Record<string, unknown>;

function isFields(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Whether the text opens as JSON does, and not as a title like `[Data]` or a name like `[1] weight`. */
export function looksLikeJson(text: Uint8Array): boolean {
  const scanner = new Scanner(text);
  if (!scanner.skipToContent(-1)) return false;
  return /^(\{\s*(["'}/]|$)|\[\s*([[\]{"/]|$|(-?[\d.][\d.eE+-]*|true|false|null|NaN)\s*(,|\]?\s*$)))/.test(
    scanner.excerpt(),
  );
}

/** Reads nested lists of numbers, `{ data, shape }`, a sparse matrix, an object of these, or a list of records. */
export function readJson(text: Uint8Array, options: ReadOptions, notes: string[]): Data {
  checkLimit(text.length, 'bytes of JSON');
  const root = parseJson(utf8(text));
  if (isFields(root) && !isShaped(root)) {
    return readVariables(Object.entries(root).map(toVariable), options.variable, notes);
  }
  if (Array.isArray(root) && isFields(root[0])) return readRecords(root, options, notes);
  return fromArray(readValue(root, 'JSON'), notes);
}

function isShaped(fields: Fields): boolean {
  return Array.isArray(fields.data) && Array.isArray(fields.shape);
}

function toVariable([name, value]: [string, unknown]): Variable {
  if (isFields(value) ? isShaped(value) : holdsNumber(value)) {
    // The limit on the text already bounds the number of values.
    return { name, size: 0, read: () => readValue(value, quote(name)) };
  }
  const kind = Array.isArray(value) ? 'a list without numbers' : isFields(value) ? 'an object' : 'text';
  return { name, unreadable: value === null ? 'null' : kind };
}

function holdsNumber(value: unknown, depth = 0): boolean {
  checkLimit(depth, 'axes');
  return Array.isArray(value)
    ? value.some((inner) => holdsNumber(inner, depth + 1))
    : isNumeric(toCell(value));
}

function readValue(value: unknown, name: string): DenseArray | SparseMatrix {
  if (!isFields(value)) return readNested(value, name);
  const part = (key: string): Float64Array => readNested(value[key], `${name}.${key}`).data;
  const { format, order } = value;
  const array = {
    data: part('data'),
    shape: [...part('shape')],
    ...(value.complex === true && { complex: true }),
  };
  if (format === 'coo') return coordinateMatrix(array, part('row'), part('col'));
  if (format === 'csr' || format === 'csc')
    return compressedMatrix(format, array, part('indices'), part('indptr'));
  if (format !== undefined) throw new InputError(`${name}.format must be "csr", "csc" or "coo".`);
  if (order !== undefined && order !== 'C' && order !== 'F')
    throw new InputError(`${name}.order must be "C" or "F".`);
  const size = checkedSize(array.shape) * (array.complex ? 2 : 1);
  if (array.data.length !== size) {
    throw new InputError(`${name} has ${count(array.data.length, 'value')}, but its shape needs ${size}.`);
  }
  return { ...array, ...(order && { order }), ...(value.channels === true && { channels: true }) };
}

function readNested(root: unknown, name: string): DenseArray {
  const shape: number[] = [];
  for (let level = root; Array.isArray(level); level = level[0]) shape.push(level.length);
  checkedSize(shape);
  const values: number[] = [];
  const path: number[] = [];
  const place = (): string => {
    const cell = path.length === 2 ? ` (row ${path[0] + 1}, column ${path[1] + 1})` : '';
    return `${name}${path.map((i) => `[${i}]`).join('')}${cell}`;
  };
  const visit = (level: unknown): void => {
    if (path.length === shape.length) return void values.push(toNumber(level, place));
    const expected = shape[path.length];
    if (!Array.isArray(level) || level.length !== expected) {
      const found = Array.isArray(level) ? `has ${count(level.length, 'value')}` : 'is not a list';
      throw new InputError(`${place()} ${found}, but those before it have ${expected}.`);
    }
    for (let i = 0; i < expected; i++) {
      path.push(i);
      visit(level[i]);
      path.pop();
    }
  };
  visit(root);
  return { data: Float64Array.from(values), shape };
}

/** Numbers in quotes count, unless a comma leaves their value in doubt. */
function toNumber(value: unknown, place: () => string): number {
  const cell = toCell(value);
  const number = typeof cell === 'string' && cell.includes(',') ? NaN : cellValue(cell, '.');
  if (Number.isFinite(number)) return number;
  const shown = value === null ? 'null' : value === undefined ? 'missing' : quote(String(cell));
  throw new InputError(`${place()} is ${shown}, but must be a finite number such as 1234.5.`);
}

/** Records are numbered from 1, under a row 0 of their keys. */
function readRecords(records: readonly unknown[], options: ReadOptions, notes: string[]): Data {
  const keys = new Set<string>();
  const checked = records.map((record, i) => {
    if (!isFields(record)) throw new InputError(`Row ${i + 1} is not an object, as the rows before it are.`);
    for (const key of Object.keys(record)) keys.add(key);
    return record;
  });
  checkLimit(keys.size * records.length, 'worksheet cells');
  const names = [...keys];
  const rows = checked.map((record, i) => ({
    number: i + 1,
    cells: names.map((key) => (Object.hasOwn(record, key) ? toCell(record[key] ?? 'null') : 'missing')),
  }));
  return readRows(
    [{ number: 0, cells: names.map(toCell) }, ...rows],
    { ...options, skip: undefined, headerRow: 0 },
    notes,
  );
}
