// Deals the files of a command line to a problem's options.
import { InputError } from '../../core/errors.js';
import type { Data } from '../../io/data.js';
import { count, quoteAll } from '../../io/messages.js';
import { positionalFields, type Field } from '../fields.js';
import { arrayOf, columnOf, fitted, fromArchive, isMatrixKind, longAxes, systemOf } from './arrays.js';
import { sourceOf, type Files, type Source } from './files.js';
import { rankMatrix } from './rank-matrix.js';
import { listOf, meansFile, valueOf, type Reading } from './values.js';

type Given = Record<string, unknown>;

/** What an archive gives `unset`; those in `open` need not be named in it. */
function archived(
  data: Data,
  open: Field[],
  unset: Field[],
  source: Source,
  files: Files,
): Given | undefined {
  if (data.kind !== 'archive' || data.variables.size === 1) return undefined;
  // An optional A is wanted when the archive has a matrix for it.
  const matrices = [...data.variables.values()].some((values) => longAxes(values) > 1);
  const needed = open.filter((field) => field.required || (matrices && isMatrixKind(field.input)));
  return fromArchive(data.variables, unset, needed, source, files);
}

/** The matrix and the response, where one table or LIBSVM file holds both. */
function split(data: Data, [matrix, ...rest]: Field[], source: Source, files: Files): Given | undefined {
  const response = rest.find(({ name }) => name === 'b') ?? rest.find(({ input }) => input === 'vector');
  const table = data.kind === 'table' && source.variable === undefined;
  const both = data.kind === 'labelled' || (table && (matrix.required || data.columns.length > 1));
  if (!both || !response || !isMatrixKind(matrix.input)) return undefined;
  const { A, b } = systemOf(data, source, files);
  return { [matrix.name]: fitted(A, matrix, source, files), [response.name]: b };
}

function single(data: Data, field: Field, source: Source, files: Files): unknown {
  const { target, variable } = source;
  if (data.kind !== 'table' || isMatrixKind(field.input) || target === undefined || variable !== undefined)
    return arrayOf(data, field, source, files);
  files.target = String(target);
  return columnOf(data, target, source);
}

/** Where a problem takes either a signal or an image, the file says which it is. */
function takerOf(data: Data, field: Field, open: readonly Field[]): Field {
  const isImage = data.kind === 'image' || (data.kind === 'array' && longAxes(data.array) > 1);
  const image = open.find(({ required, input }) => !required && input === 'image');
  return isImage && image && field.input === 'vector' && !field.required ? image : field;
}

/** The values that `texts` give to those of `fields` that `given` lacks. */
export async function readPositional(
  texts: readonly string[],
  fields: readonly Field[],
  given: Given,
  reading: Reading,
): Promise<Given> {
  const { files, flags } = reading;
  const values: Given = {};
  const isUnset = ({ name }: Field): boolean => !(name in given || name in values);
  for (const [at, text] of texts.entries()) {
    const open = positionalFields(fields).filter(isUnset);
    const left = texts.length - at;
    if (open.length === 0) {
      throw new InputError(`There is no use for ${count(left, 'argument')}: ${quoteAll(texts.slice(at))}.`);
    }
    // An optional file is passed over unless there are files to spare.
    const spare = left > open.filter(({ required }) => required).length;
    const field = open.find(({ required }) => required || spare)!;
    if (open.length === 1 && field.items?.input && left > 1)
      return { ...values, [field.name]: await listOf(texts.slice(at), field, reading) };
    if (!field.input || !meansFile(text, field)) {
      values[field.name] = await valueOf(text, field, reading);
      continue;
    }
    const source = sourceOf(text, flags);
    const spread = await rankMatrix(source, field, files);
    if (spread) {
      values[field.name] = spread;
      continue;
    }
    const data = await files.read(source);
    // Files that come later keep their options.
    const own = open.slice(0, Math.max(1, open.length - left + 1));
    const unset = left > 1 ? own : fields.filter((other) => other.input && isUnset(other));
    const shared =
      own.length > 1 || left === 1
        ? (archived(data, own, unset, source, files) ?? split(data, open, source, files))
        : undefined;
    const taker = takerOf(data, field, open);
    Object.assign(values, shared ?? { [taker.name]: single(data, taker, source, files) });
  }
  return values;
}
