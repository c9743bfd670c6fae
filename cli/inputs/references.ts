import { isAbsolute, join } from 'node:path';
import { InputError } from '../../core/errors.js';
import { isPlainObject } from '../../core/spec.js';
import { validate } from '../../core/validate.js';
import type { InputKind } from '../fields.js';
import { arrayOf, systemOf } from './arrays.js';
import { STANDARD_INPUT, type Files } from './files.js';
import { reference } from './problem-format.js';
import { rankMatrix } from './rank-matrix.js';

const DEEPEST = 100;

interface Place {
  /** What relative paths start from. */
  readonly folder: string;
  /** The keys that lead here, for messages. */
  readonly path: readonly string[];
  readonly files: Files;
  /** The kind of file that a plugin's option takes, where that is known. */
  readonly kindOf?: (plugin: string, option: string) => InputKind | undefined;
}

async function readReference(value: object, input: InputKind | undefined, place: Place): Promise<unknown> {
  const { folder, path, files } = place;
  const { part, file, ...rest } = validate(reference, value, path.join('.'));
  const source = { ...rest, file: file === STANDARD_INPUT || isAbsolute(file) ? file : join(folder, file) };
  if (source.target !== undefined && !part)
    throw new InputError(`${path.join('.')}: target needs "part": "A" or "part": "b".`);
  if (part) return systemOf(await files.read(source), source, files)[part];
  const slot = { name: path.at(-1)!, input: source.colour ? 'image' : input };
  return (await rankMatrix(source, slot, files)) ?? arrayOf(await files.read(source), slot, source, files);
}

/** A copy of a JSON value in which each `{ file }` has become that file's data. */
export async function resolveReferences(value: unknown, place: Place, input?: InputKind): Promise<unknown> {
  if (place.path.length > DEEPEST) throw new InputError(`The JSON is nested more than ${DEEPEST} deep.`);
  const inside = (key: string | number): Place => ({ ...place, path: [...place.path, String(key)] });
  if (Array.isArray(value)) {
    if (value.every((entry) => typeof entry !== 'object')) return value;
    const list = [];
    for (const [at, entry] of value.entries()) list.push(await resolveReferences(entry, inside(at), input));
    return list;
  }
  if (!isPlainObject(value)) return value;
  if ('file' in value && !('use' in value)) return readReference(value, input, place);
  const entries = [];
  for (const [key, member] of Object.entries(value)) {
    const kind =
      typeof value.use === 'string' ? place.kindOf?.(value.use, key) : key === 'operator' ? key : undefined;
    entries.push([key, await resolveReferences(member, inside(key), kind)]);
  }
  return Object.fromEntries(entries);
}
