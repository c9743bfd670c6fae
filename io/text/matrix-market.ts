import type { CoordinateMatrix } from '../../core/contracts/arrays.js';
import { InputError } from '../../core/errors.js';
import type { DenseArray } from '../data.js';
import { checkDimensions, checkedSize, checkLimit } from '../limits.js';
import { damaged, quote } from '../messages.js';
import { Scanner } from './scanner.js';

const PERCENT = 0x25;
const BANNER =
  /^%%?matrixmarket\s+matrix\s+(coordinate|array)\s+(real|double|(?:unsigned-)?integer|complex|pattern)\s+(general|symmetric|skew-symmetric|hermitian)\s*$/;

/** The factors that take the real and imaginary parts of an entry to those of its mirror image. */
const MIRRORS: Partial<Record<string, readonly number[]>> = {
  symmetric: [1, 1],
  'skew-symmetric': [-1, -1],
  hermitian: [1, -1],
};

interface Header {
  readonly shape: number[];
  readonly field: string;
  readonly symmetry: string;
  /** The real numbers in one entry of the result. */
  readonly parts: number;
}

export function looksLikeMatrixMarket(text: Uint8Array): boolean {
  const scanner = new Scanner(text);
  return scanner.skipToContent(-1) && /^%%?matrixmarket/i.test(scanner.excerpt());
}

/** Reads the format of Boisvert, Pozo and Remington, "The Matrix Market Exchange Formats: Initial Design". */
export function readMatrixMarket(text: Uint8Array, notes: string[]): DenseArray | CoordinateMatrix {
  const scanner = new Scanner(text);
  scanner.fortranExponents = true;
  scanner.skipToContent(-1);
  const [, format, field, symmetry] = BANNER.exec(scanner.excerpt().toLowerCase()) ?? [];
  if (!format || (format === 'array' && field === 'pattern')) {
    throw new InputError(
      `Line ${scanner.line}: ${quote(scanner.excerpt())} is not a banner such as "%%MatrixMarket matrix coordinate real general".`,
    );
  }
  if (!scanner.skipToContent(PERCENT)) throw damaged('the line with the size of the matrix is missing');
  const shape = ['rows', 'columns'].map((what) => wholeNumber(scanner, `the number of ${what}`, 0, Infinity));
  checkDimensions(shape);
  if (symmetry !== 'general' && shape[0] !== shape[1]) {
    throw new InputError(`Line ${scanner.line}: a ${symmetry} matrix cannot be ${shape.join(' × ')}.`);
  }
  const header = { shape, field, symmetry, parts: field === 'complex' ? 2 : 1 };
  const matrix = format === 'array' ? readArray(scanner, header) : readCoordinates(scanner, header);
  if (!scanner.atLineEnd()) throw scanner.unexpected('the end of the line');
  if (scanner.position === text.length) {
    notes.push('The last line has no line end. If the file was cut short, its last value is wrong.');
  }
  if (scanner.skipToContent(PERCENT)) throw scanner.unexpected('no more entries than the header declares');
  return field === 'complex' ? { ...matrix, complex: true } : matrix;
}

function wholeNumber(scanner: Scanner, what: string, least: number, greatest: number): number {
  const start = scanner.position;
  const value = scanner.word(what);
  if (Number.isInteger(value) && value >= least && value <= greatest) return value;
  throw scanner.unexpected(greatest === Infinity ? what : `${what} from ${least} to ${greatest}`, start);
}

/** Refuses a count that the text is too short for, before anything is allocated for it. */
function checkRoom(scanner: Scanner, entries: number): void {
  if (2 * entries > scanner.bytes.length)
    throw damaged(`it is too short for the ${entries} entries it declares`);
}

function nextEntry(scanner: Scanner, found: number, declared: number): void {
  if (!scanner.atLineEnd()) throw scanner.unexpected('the end of the line');
  if (!scanner.skipToContent(PERCENT)) throw damaged(`it declares ${declared} entries, but holds ${found}`);
}

/** Reads one entry into `data[slot]`, and its mirror image into `data[mirrorSlot]` unless that is −1. */
function readValue(
  scanner: Scanner,
  header: Header,
  data: Float64Array,
  slot: number,
  mirrorSlot: number,
): void {
  const { field, symmetry, parts } = header;
  const mirror = MIRRORS[symmetry];
  for (let part = 0; part < parts; part++) {
    const start = scanner.position;
    const value = field === 'pattern' ? 1 : scanner.word('a finite number');
    data[slot * parts + part] = value;
    if (!mirror) continue;
    if (mirrorSlot >= 0) data[mirrorSlot * parts + part] = mirror[part] * value;
    else if (mirror[part] < 0 && value !== 0)
      throw scanner.unexpected(`0 on the diagonal of a ${symmetry} matrix`, start);
  }
}

function readArray(scanner: Scanner, header: Header): DenseArray {
  const { shape, symmetry, parts } = header;
  const [rows, columns] = shape;
  const size = checkedSize(shape);
  checkLimit(size * parts, 'values');
  const general = symmetry === 'general';
  const belowDiagonal = symmetry === 'skew-symmetric' ? 1 : 0;
  const declared = general ? size : (size + rows) / 2 - belowDiagonal * rows;
  checkRoom(scanner, declared);
  const data = new Float64Array(size * parts);
  for (let column = 0, found = 0; column < columns && found < declared; column++) {
    for (let row = general ? 0 : column + belowDiagonal; row < rows; row++) {
      nextEntry(scanner, found++, declared);
      readValue(
        scanner,
        header,
        data,
        column * rows + row,
        general || row === column ? -1 : row * rows + column,
      );
    }
  }
  return { data, shape, order: 'F' };
}

function readCoordinates(scanner: Scanner, header: Header): CoordinateMatrix {
  const { shape, symmetry, parts } = header;
  const declared = wholeNumber(scanner, 'the number of entries', 0, Infinity);
  const capacity = symmetry === 'general' ? declared : 2 * declared;
  checkLimit(capacity * parts, 'values');
  checkRoom(scanner, declared);
  const row = new Int32Array(capacity);
  const col = new Int32Array(capacity);
  const data = new Float64Array(capacity * parts);
  let stored = 0;
  for (let found = 0; found < declared; found++) {
    nextEntry(scanner, found, declared);
    const i = (row[stored] = wholeNumber(scanner, 'a row', 1, shape[0]) - 1);
    const j = (col[stored] = wholeNumber(scanner, 'a column', 1, shape[1]) - 1);
    const mirrored = symmetry !== 'general' && i !== j;
    readValue(scanner, header, data, stored, mirrored ? stored + 1 : -1);
    stored++;
    if (!mirrored) continue;
    row[stored] = j;
    col[stored++] = i;
  }
  const matrix = { row: row.subarray(0, stored), col: col.subarray(0, stored) };
  if (symmetry !== 'general') checkOneTriangle(matrix.row, matrix.col, symmetry);
  return { format: 'coo', shape, data: data.subarray(0, stored * parts), ...matrix };
}

/** A file that lists an entry and its mirror image too would have both doubled. */
function checkOneTriangle(row: Int32Array, col: Int32Array, symmetry: string): void {
  const lower: number[] = [];
  const upper = new Set<string>();
  for (let k = 0; k < row.length; k += row[k] === col[k] ? 1 : 2) {
    if (row[k] < col[k]) upper.add(`${col[k] + 1}, ${row[k] + 1}`);
    else lower.push(k);
  }
  if (upper.size === 0) return;
  for (const k of lower) {
    const position = `${row[k] + 1}, ${col[k] + 1}`;
    if (!upper.has(position)) continue;
    throw new InputError(
      `The entry (${position}) is listed along with its mirror image, but a ${symmetry} file holds one triangle. Change the banner to "general".`,
    );
  }
}
