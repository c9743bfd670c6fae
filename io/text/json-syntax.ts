import { InputError } from '../../core/errors.js';
import { quote } from '../messages.js';

/** A string, once `withoutEscapes` has run. A pattern that handles escapes overflows the stack on long strings. */
const STRING = /"[^"\n]*"/.source;
/** What people and Python write but JSON forbids. Some engines report these without a position. */
const FORBIDDEN = /-?Infinity|NaN|None|True|False|\/[/*]|['“”`]|,(?=\s*[\]},])/.source;

/** `JSON.parse`, with errors that give the line and column, and without its silent choice between equal keys. */
export function parseJson(text: string): unknown {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw syntaxError(text, (error as Error).message);
  }
  const open: Set<string>[] = [];
  const tokens = withoutEscapes(text).matchAll(new RegExp(`(${STRING})\\s*:|${STRING}|[{}]`, 'g'));
  for (const { 0: token, 1: key, index } of tokens) {
    if (token === '{') open.push(new Set());
    if (token === '}') open.pop();
    if (!key) continue;
    const name = JSON.parse(text.slice(index, index + key.length)) as string;
    if (open.at(-1)?.has(name))
      throw new InputError(`${place(text, index)}: the key ${quote(name)} occurs twice.`);
    open.at(-1)?.add(name);
  }
  return value;
}

function withoutEscapes(text: string): string {
  return text.replace(/\\["\\]/g, '__');
}

function syntaxError(text: string, message: string): InputError {
  const reported = Number(/position (\d+)/.exec(message)?.[1] ?? text.length);
  const start = withoutEscapes(text.slice(0, reported + '-Infinity'.length));
  for (const { 1: found, index } of start.matchAll(new RegExp(`${STRING}?|(${FORBIDDEN})`, 'g'))) {
    if (!found) continue;
    return new InputError(
      `${place(text, index)}: JSON does not allow ${quote(found)} here. It takes finite numbers and double quotes, and no comments or trailing commas.`,
    );
  }
  if (
    /end of (JSON )?(input|data)/.test(message) ||
    (/position/.test(message) && text.slice(reported).trim() === '')
  ) {
    return new InputError(`${place(text, text.length)}: the JSON ends early. Is the file cut short?`);
  }
  const where = reported < text.length ? `${place(text, reported)}: the` : 'The';
  return new InputError(`${where} text is not valid JSON (${quote(message)}).`);
}

function place(text: string, index: number): string {
  const lines = text.slice(0, index).split(/\r\n?|\n/);
  return `Line ${lines.length}, column ${lines[lines.length - 1].length + 1}`;
}
