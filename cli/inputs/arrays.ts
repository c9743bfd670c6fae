// What a file holds, in the form that an option wants.
import type { SparseMatrix } from '../../core/contracts/arrays.js';
import { InputError } from '../../core/errors.js';
import type { Data, DenseArray, Picture, TableData } from '../../io/data.js';
import { imageToArray } from '../../io/image/to-array.js';
import { checkedSize } from '../../io/limits.js';
import { quote, quoteAll } from '../../io/messages.js';
import { findColumn } from '../../io/table/columns.js';
import { splitTable } from '../../io/table/split.js';
import type { Field, InputKind } from '../fields.js';
import { about, labelOf, type Files, type Source } from './files.js';

export type Values = DenseArray | SparseMatrix;
export type Slot = Pick<Field, 'name' | 'input'>;

export const isMatrixKind = (kind: InputKind | undefined): boolean =>
  kind === 'operator' || kind === 'matrix';

/** The number of axes longer than 1: 0 for a scalar, 1 for a vector however it was stored. */
export const longAxes = ({ shape }: Values): number => shape.filter((length) => length > 1).length;

/** Entries that the matrix leaves out become `absent`. */
function densify(matrix: SparseMatrix, absent: number): DenseArray {
  const { shape, complex } = matrix;
  const width = complex ? 2 : 1;
  const data = new Float64Array(checkedSize(shape) * width).fill(absent);
  const add = (row: number, column: number, entry: number): void => {
    for (let part = 0, at = (row * shape[1] + column) * width; part < width; part++, at++)
      data[at] = (data[at] || 0) + matrix.data[entry * width + part];
  };
  if (matrix.format === 'coo') {
    for (let k = 0; k < matrix.row.length; k++) add(matrix.row[k], matrix.col[k], k);
  } else {
    const { format, indptr, indices } = matrix;
    for (let line = 0; line + 1 < indptr.length; line++) {
      for (let k = indptr[line]; k < indptr[line + 1]; k++) {
        if (format === 'csr') add(line, indices[k], k);
        else add(indices[k], line, k);
      }
    }
  }
  return { data, shape, complex };
}

const flat = (array: DenseArray): DenseArray =>
  longAxes(array) > 1 ? array : { ...array, shape: [Math.max(1, ...array.shape)] };

export function fitted(values: Values, { name, input }: Slot, source: Source, files: Files): Values {
  if (input === 'operator' || input === undefined) return values;
  const { colour, missing } = source;
  if ('format' in values && input === 'matrix' && !missing)
    files.note(source, [
      `The entries of ${name} that it leaves out are 0. If they are unknown, add --missing.`,
    ]);
  const array = 'format' in values ? densify(values, missing ? NaN : 0) : values;
  if (input === 'vector' && !array.shape.includes(0)) return flat(array);
  return input === 'image' && colour ? { ...array, channels: true } : array;
}

function isColourless({ samples, shape: [, , stored = 1] }: Picture): boolean {
  for (let at = 0; stored >= 3 && at < samples.length; at += stored)
    if (samples[at] !== samples[at + 1] || samples[at] !== samples[at + 2]) return false;
  return true;
}

function fromPicture(picture: Picture, slot: Slot, source: Source, files: Files): DenseArray {
  // Editors save masks and kernels as RGB.
  const colourless = slot.input !== 'image' && isColourless(picture);
  const grey = source.grey || colourless || isMatrixKind(slot.input);
  if (grey && !source.grey && !colourless)
    files.note(source, [`The picture was read as grey, since ${slot.name} is a matrix.`]);
  const { array, notes } = imageToArray(picture, { grey });
  files.note(source, notes);
  if (!files.pictures.has(slot.name)) files.pictures.set(slot.name, { array, bitDepth: picture.bitDepth });
  return array;
}

export function columnOf(table: TableData, wanted: string | number, source: Source): DenseArray {
  const { data, shape } = table.array;
  const at = table.columns.indexOf(about(source, () => findColumn(table.columns, wanted, 'target')));
  return {
    data: Float64Array.from({ length: shape[0] }, (_, row) => data[row * shape[1] + at]),
    shape: [shape[0]],
  };
}

function fromTable(table: TableData, slot: Slot, source: Source, files: Files): Values {
  if (source.variable !== undefined) return columnOf(table, source.variable, source);
  if (!isMatrixKind(slot.input)) return fitted(flat(table.array), slot, source, files);
  if (table.header) files.columnNames = table.columns.map(({ name }) => name);
  return table.array;
}

/** The one array that a file gives an option. */
export function arrayOf(data: Data, slot: Slot, source: Source, files: Files): Values {
  switch (data.kind) {
    case 'array':
      return fitted(data.array, slot, source, files);
    case 'sparse':
      return fitted(data.matrix, slot, source, files);
    case 'image':
      return fromPicture(data, slot, source, files);
    case 'table':
      return fromTable(data, slot, source, files);
    case 'labelled': {
      const labels = slot.input === 'vector';
      files.note(source, [`Only its ${labels ? 'labels' : 'features'} were used for ${slot.name}.`]);
      return labels ? { data: data.b, shape: [data.b.length] } : fitted(data.A, slot, source, files);
    }
    case 'archive':
      return fromArchive(data.variables, [slot], [slot], source, files)[slot.name];
  }
}

/** The features and the response that one table or LIBSVM file holds. */
export function systemOf(data: Data, source: Source, files: Files): { A: Values; b: Float64Array } {
  if (data.kind === 'labelled') return data;
  if (data.kind !== 'table')
    throw new InputError(`${labelOf(source)} is not a table or a LIBSVM file, so it has no parts A and b.`);
  const split = about(source, () => splitTable(data, { target: source.target }));
  files.note(source, split.notes);
  files.columnNames = split.names;
  files.target = split.target;
  return split;
}

/** Takes variables by the options' names. Each of `needed` that has no namesake gets the only variable that fits. */
export function fromArchive(
  variables: ReadonlyMap<string, Values>,
  slots: readonly Slot[],
  needed: readonly Slot[],
  source: Source,
  files: Files,
): Record<string, Values> {
  const left = new Map(variables);
  const taken: Record<string, Values> = {};
  const take = (slot: Slot, name: string): void => {
    taken[slot.name] = fitted(left.get(name)!, slot, source, files);
    left.delete(name);
  };
  for (const slot of slots) if (left.has(slot.name)) take(slot, slot.name);
  for (const slot of needed.filter(({ name }) => !(name in taken))) {
    const fits = (axes: number): boolean =>
      slot.input === 'vector' ? axes === 1 : axes > (isMatrixKind(slot.input) ? 1 : 0);
    const names = [...left].filter(([, values]) => variables.size === 1 || fits(longAxes(values)));
    if (names.length !== 1) {
      throw new InputError(
        `${labelOf(source)} holds ${quoteAll([...variables.keys()])}. Say which is ${slot.name}, as in ${source.file}#NAME.`,
      );
    }
    take(slot, names[0][0]);
    files.note(source, [`Took ${quote(names[0][0])} as ${slot.name}.`]);
  }
  if (left.size > 0) files.note(source, [`Not used: ${quoteAll([...left.keys()])}.`]);
  return taken;
}
