import type { SparseMatrix } from '../core/contracts/arrays.js';
import { InputError } from '../core/errors.js';
import type { Data, DenseArray } from './data.js';
import { checkLimit } from './limits.js';
import { quote, quoteAll } from './messages.js';

/** A named entry of an archive. Reading is put off so that choosing one variable does not unpack the rest. */
export type Variable =
  | { readonly name: string; readonly size: number; read(notes: string[]): DenseArray | SparseMatrix }
  | { readonly name: string; readonly unreadable: string };

export function fromArray(value: DenseArray | SparseMatrix, notes: readonly string[]): Data {
  return 'format' in value
    ? { kind: 'sparse', matrix: value, notes }
    : { kind: 'array', array: value, notes };
}

/** The variable that is wanted, or else all the numeric ones. */
export function readVariables(variables: readonly Variable[], wanted: string | undefined): Data {
  const notes: string[] = [];
  if (wanted !== undefined) {
    const found = variables.findLast(({ name }) => name === wanted);
    if (!found) {
      const names = quoteAll(variables.map(({ name }) => name)) || 'none';
      throw new InputError(`There is no variable ${quote(wanted)}. The file holds ${names}.`);
    }
    if ('unreadable' in found) {
      throw new InputError(`The variable ${quote(wanted)} is ${found.unreadable}, not an array of numbers.`);
    }
    return fromArray(found.read(notes), notes);
  }
  checkLimit(
    variables.reduce((total, variable) => total + ('size' in variable ? variable.size : 0), 0),
    'values',
  );
  const read = new Map<string, DenseArray | SparseMatrix>();
  for (const variable of variables) {
    if (read.has(variable.name)) notes.push(`${quote(variable.name)} occurs twice; the later one was kept.`);
    if ('read' in variable) read.set(variable.name, variable.read(notes));
    else notes.push(`Skipped the variable ${quote(variable.name)}: it is ${variable.unreadable}.`);
  }
  if (read.size === 0) {
    throw new InputError(['The file holds no array of numbers.', ...notes.slice(0, 5)].join(' '));
  }
  return { kind: 'archive', variables: read, notes };
}
