// The value of one option, from the text that was typed for it.
import { InputError } from '../../core/errors.js';
import { isPlainObject } from '../../core/spec.js';
import { quote } from '../../io/messages.js';
import { placeholderOf, takesObjects, type Accepts } from '../fields.js';
import { numberIn, numbersIn, type ReadFlags } from '../flags.js';
import { arrayOf } from './arrays.js';
import { namesFile, sourceOf, type Files } from './files.js';
import { rankMatrix } from './rank-matrix.js';

export interface Reading {
  readonly files: Files;
  readonly flags: ReadFlags;
}

type Wanted = Accepts & { readonly name: string };

const PLAIN_NAME = /^[a-z][\w-]*$/i;

/** Whether the text stands for a file, and not for a number, a name or JSON. */
export function meansFile(text: string, wanted: Accepts): boolean {
  const { input = wanted.items?.input, plugin, choices, types } = wanted;
  if (choices.map(String).includes(text) || (types.includes('number') && numberIn(text) !== undefined))
    return false;
  if (wanted.anything) return /[./]/.test(text) && !numbersIn(text) && namesFile(text);
  if (!input && !wanted.items) return false;
  if (namesFile(text)) return true;
  const named = PLAIN_NAME.test(text) && (input === 'operator' || plugin || types.includes('string'));
  return input !== undefined && !named && !numbersIn(text) && !/^\s*[[{]/.test(text);
}

async function fileValue(text: string, wanted: Wanted, { files, flags }: Reading): Promise<unknown> {
  const source = sourceOf(text, flags);
  const spread = await rankMatrix(source, wanted, files);
  if (spread) return spread;
  const data = await files.read(source);
  if (wanted.input || wanted.anything) return arrayOf(data, wanted, source, files);
  // The schema wants plain lists.
  const { writeJson } = await import('../../io/write/json.js');
  const array = arrayOf(
    data,
    { name: wanted.name, input: wanted.items?.items ? 'matrix' : 'vector' },
    source,
    files,
  );
  return JSON.parse(new TextDecoder().decode(writeJson(array)));
}

/** A list with an entry for each text. */
export async function listOf(texts: readonly string[], wanted: Wanted, reading: Reading): Promise<unknown[]> {
  const list = [];
  for (const text of texts) list.push(await valueOf(text, { ...wanted.items!, name: wanted.name }, reading));
  return list;
}

/** Tries what the option accepts, from the most exact kind of value to the loosest. */
export async function valueOf(text: string, wanted: Wanted, reading: Reading): Promise<unknown> {
  const { name, choices, types, items, input, plugin, anything } = wanted;
  const takes = (type: string): boolean => anything === true || types.includes(type);
  const literals = [...choices, ...(takes('boolean') ? [true, false] : []), ...(takes('null') ? [null] : [])];
  const literal = literals.findIndex((value) => String(value) === text);
  if (literal >= 0) return literals[literal];
  if (takes('number') && numberIn(text) !== undefined) return numberIn(text);

  const json = namesFile(text)
    ? !input && /\.json$/i.test(text) && (plugin ?? takesObjects(wanted))
    : /^\s*[[{]/.test(text) && (input ?? plugin ?? (takes('array') || takes('object')));
  if (json) return (await import('./json.js')).jsonOption(text, name, reading.files);
  if (items?.input && (!input || (text.includes(',') && !namesFile(text) && !numbersIn(text))))
    return listOf(namesFile(text) ? [text] : text.split(','), wanted, reading);
  if (meansFile(text, wanted)) return fileValue(text, wanted, reading);
  if ((input || anything) && numbersIn(text)) return numbersIn(text);
  if (items && (numbersIn(text) || text.includes(',') || !plugin))
    return listOf(text.split(','), wanted, reading);
  if (plugin || input || takes('string')) return text;
  const comma = takes('number') && numberIn(text.replace(',', '.')) !== undefined;
  throw new InputError(
    `${name} is ${quote(text)}, but takes <${placeholderOf(wanted)}>.${comma ? ' Write decimals with a point.' : ''}`,
  );
}

/** A plugin's name, or its spec in JSON. */
export async function specOf(
  text: string,
  name: string,
  reading: Reading,
): Promise<string | { use: string }> {
  const spec = await valueOf(text, { name, choices: [], types: [], plugin: name }, reading);
  if (typeof spec === 'string' || (isPlainObject(spec) && typeof spec.use === 'string'))
    return spec as string | { use: string };
  throw new InputError(`${name} must be a name, or JSON of the form {"use": name, ...options}.`);
}
