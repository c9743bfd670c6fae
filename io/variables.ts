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

/** An archive of the variable that is wanted, or else of all the numeric ones. */
export function readVariables(
  all: readonly Variable[],
  wanted: string | undefined,
  notes: string[] = [],
): Data {
  const variables = all.filter(({ name }) => wanted === undefined || name === wanted);
  if (wanted !== undefined && variables.length === 0) {
    const names = quoteAll(all.map(({ name }) => name)) || 'none';
    throw new InputError(`There is no variable ${quote(wanted)}. The file holds ${names}.`);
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
    throw new InputError(['No array of numbers was found.', ...notes.slice(0, 5)].join(' '));
  }
  return { kind: 'archive', variables: read, notes };
}

/** Takes the wanted variable out of its archive. */
export function chooseVariable(data: Data, wanted: string | undefined): Data {
  if (wanted === undefined) return data;
  const value = data.kind === 'archive' ? data.variables.get(wanted) : undefined;
  if (value) return fromArray(value, data.notes);
  throw new InputError(`There is no variable ${quote(wanted)}: this file does not name its arrays.`);
}
