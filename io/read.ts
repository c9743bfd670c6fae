import { InputError } from '../core/errors.js';
import { z } from '../core/schema.js';
import { validate } from '../core/validate.js';
import { hasSignature } from './binary/bytes.js';
import { gunzip } from './binary/inflate.js';
import { isMat, readMat } from './binary/mat.js';
import { NPY_SIGNATURE, readNpy } from './binary/npy.js';
import { readNpz } from './binary/npz.js';
import { zipEntries } from './binary/zip.js';
import type { Data, ReadOptions } from './data.js';
import { checkLimit } from './limits.js';
import { printable, setting } from './messages.js';
import { refuseOtherFormats } from './other-formats.js';
import { readDelimited } from './table/delimited.js';
import { readStreamed } from './table/streamed.js';
import { toUtf8 } from './text/encoding.js';
import { looksLikeJson, readJson } from './text/json.js';
import { looksLikeLibsvm, readLibsvm } from './text/libsvm.js';
import { looksLikeMatrixMarket, readMatrixMarket } from './text/matrix-market.js';
import { chooseVariable, fromArray } from './variables.js';

const nameOrNumber = z.union([z.string(), z.int().positive()]);
const schema = z
  .strictObject({
    name: z.string(),
    encoding: z.string(),
    variable: z.string(),
    sheet: nameOrNumber,
    delimiter: z.string(),
    decimal: z.enum(['.', ',']),
    header: z.boolean(),
    headerRow: z.int().positive(),
    skip: z.int().nonnegative(),
    ignore: z.array(nameOrNumber),
    only: z.array(nameOrNumber),
    index: z.boolean(),
    features: z.int().positive(),
  } satisfies Record<keyof ReadOptions, unknown>)
  .partial();

/**
 * Reads a file's bytes into arrays that a solver takes. The format is found from the content, and failing that from
 * the name. Whatever is damaged or could be read in two ways is an `InputError` that names the place and the cure;
 * whatever was skipped or assumed is in `notes`. Given a `Blob` or `File`, a large CSV is read in pieces, to save memory.
 *
 * @example
 * const data = await readData(await readFile('leukemia.mat'), { name: 'leukemia.mat', variable: 'X' });
 * if (data.kind === 'array') console.log(data.array.shape);
 */
export async function readData(
  source: Uint8Array | ArrayBuffer | Blob,
  options: ReadOptions = {},
): Promise<Data> {
  validate(schema, options, 'readData');
  if (options.header === false && options.headerRow !== undefined) {
    throw new InputError(
      `${setting('header', false)} contradicts ${setting('headerRow', options.headerRow)}.`,
    );
  }
  try {
    const data = await readSource(source, options);
    const notes = [...new Set(data.notes), ...unusedOptions(data, options)];
    return { ...chooseVariable(data, options.variable), notes };
  } catch (error) {
    if (error instanceof InputError && options.name)
      error.message = `${printable(options.name)}: ${error.message}`;
    throw error;
  }
}

async function readSource(source: unknown, options: ReadOptions): Promise<Data> {
  if (source instanceof Blob) {
    const table = await readStreamed(source, options, (text) => textFormat(text, options) === 'table');
    if (table) return table;
    checkLimit(source.size, 'bytes');
  }
  const bytes = toBytes(source instanceof Blob ? await source.arrayBuffer() : source);
  return readAny(hasSignature(bytes, '\x1f\x8b') ? gunzip(bytes) : bytes, options);
}

function toBytes(source: unknown): Uint8Array {
  // A plain view: the methods of Node's Buffer differ from those of Uint8Array.
  if (ArrayBuffer.isView(source)) return new Uint8Array(source.buffer, source.byteOffset, source.byteLength);
  if (source instanceof ArrayBuffer) return new Uint8Array(source);
  throw new InputError(
    "readData takes a file's bytes, not its path or text: pass a Uint8Array, an ArrayBuffer or a Blob.",
  );
}

async function readAny(bytes: Uint8Array, options: ReadOptions): Promise<Data> {
  const notes: string[] = [];
  if (bytes.length === 0) throw new InputError('The file is empty.');
  if (hasSignature(bytes, NPY_SIGNATURE)) return fromArray(readNpy(bytes, notes), notes);
  if (hasSignature(bytes, '\x89PNG\r\n\x1a\n')) return (await import('./image/png.js')).readPng(bytes, notes);
  if (hasSignature(bytes, '\xff\xd8\xff')) return (await import('./image/jpeg.js')).readJpeg(bytes, notes);
  if (hasSignature(bytes, 'PK\x03\x04')) {
    const entries = zipEntries(bytes);
    if (!entries.some(({ name }) => name === 'xl/workbook.xml')) return readNpz(entries, options.variable);
    return (await import('./table/xlsx.js')).readXlsx(entries, options, notes);
  }
  if (isMat(bytes)) return readMat(bytes, options.variable);

  refuseOtherFormats(bytes, extensionOf(options));
  const text = toUtf8(bytes, options.encoding, notes);
  switch (textFormat(text, options)) {
    case 'mtx':
      return fromArray(readMatrixMarket(text, notes), notes);
    case 'json':
      return readJson(text, options, notes);
    case 'libsvm':
      return readLibsvm(text, options.features, notes);
    case 'table':
      return readDelimited(text, options, notes);
  }
}

function extensionOf({ name = '' }: ReadOptions): string {
  return /\.(\w+)(\.gz)?$/.exec(name.toLowerCase())?.[1] ?? '';
}

function textFormat(text: Uint8Array, options: ReadOptions): 'mtx' | 'json' | 'libsvm' | 'table' {
  const extension = extensionOf(options);
  if (looksLikeMatrixMarket(text)) return 'mtx';
  if (looksLikeJson(text)) return 'json';
  // A table's second column may hold times like 12:30.
  const table = options.delimiter !== undefined || extension === 'csv' || extension === 'tsv';
  if (looksLikeLibsvm(text, table) || ['libsvm', 'svm', 'svmlight'].includes(extension)) return 'libsvm';
  return extension === 'mtx' || extension === 'json' ? extension : 'table';
}

const TABLE_OPTIONS = [
  'sheet',
  'delimiter',
  'decimal',
  'header',
  'headerRow',
  'skip',
  'ignore',
  'only',
  'index',
] as const;

/** Not errors, since one set of options may serve several files. */
function unusedOptions({ kind }: Data, options: ReadOptions): string[] {
  const unused = [
    ...(kind === 'table' ? [] : TABLE_OPTIONS),
    ...(kind === 'labelled' ? [] : (['features'] as const)),
  ];
  return unused
    .filter((option) => options[option] !== undefined && String(options[option]) !== '')
    .map((option) => `This kind of file has no use for ${setting(option)}.`);
}
