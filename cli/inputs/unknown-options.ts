// The data of a problem whose schema is absent, or offers no JSON Schema: the command line itself names the options.
import { InputError } from '../../core/errors.js';
import { quote } from '../../io/messages.js';
import { acceptsOf, type Field, type InputKind } from '../fields.js';
import { sourceOf } from './files.js';
import { readPositional } from './positional.js';
import { valueOf, type Reading } from './values.js';

const fileField = (name: string, input: InputKind, required = true): Field => ({
  ...acceptsOf({ input }),
  name,
  required,
});

async function readFiles(texts: string[], given: object, reading: Reading): Promise<object> {
  if (texts.length === 0) return {};
  const data = await reading.files.read(sourceOf(texts[0], reading.flags));
  if (data.kind === 'archive' && texts.length === 1) return Object.fromEntries(data.variables);
  const fields =
    data.kind === 'image'
      ? [fileField('image', 'image')]
      : [fileField('A', 'operator', false), fileField('b', 'vector')];
  return readPositional(texts, fields, { ...given }, reading);
}

/** `--some-name value` sets `someName`. Files by position are an `image`, an archive's variables, or `[A] b`. */
export async function readUnknownOptions(args: readonly string[], reading: Reading): Promise<object> {
  const given = new Map<string, unknown>();
  const texts: string[] = [];
  for (let at = 0; at < args.length; at++) {
    if (!args[at].startsWith('--')) {
      texts.push(args[at]);
      continue;
    }
    const [, negated, flag, attached] = /^--(no-)?([a-z][\w-]*)(?:=(.*))?$/is.exec(args[at]) ?? [];
    if (!flag || flag === 'use') throw new InputError(`${quote(args[at])} cannot name an option.`);
    const name = flag.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
    const bare = negated || at + 1 === args.length || args[at + 1].startsWith('--');
    const text = attached ?? (bare ? String(!negated) : args[++at]);
    given.set(name, await valueOf(text, { ...acceptsOf({}), name }, reading));
  }
  const values = Object.fromEntries(given);
  return { ...(await readFiles(texts, values, reading)), ...values };
}
