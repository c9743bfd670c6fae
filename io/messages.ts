import { InputError } from '../core/errors.js';

const LONGEST_QUOTE = 60;
const LONGEST_LIST = 12;

/** Escapes control characters, so that text from a file is safe on a terminal. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cf}]/gu, (mark) => `\\u{${mark.codePointAt(0)?.toString(16)}}`);
}

export function quote(text: string): string {
  return `"${printable(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text)}"`;
}

export function quoteAll(names: readonly string[]): string {
  const shown = names.slice(0, LONGEST_LIST).map(quote).join(', ');
  return names.length > LONGEST_LIST ? `${shown} and ${names.length - LONGEST_LIST} more` : shown;
}

/** An option as both kinds of user write it: `header: false (--no-header)`. Without a value, only its name. */
export function setting(name: string, value?: string | number | boolean | readonly number[]): string {
  const flag = name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  if (value === undefined) return `the option ${name} (--${flag})`;
  if (typeof value === 'boolean') return `${name}: ${value} (--${value ? '' : 'no-'}${flag})`;
  if (typeof value === 'string') return `${name}: '${value}' (--${flag} '${value}')`;
  return `${name}: ${JSON.stringify(value)} (--${flag} ${String(value)})`;
}

export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? '' : 's'}`;
}

export function damaged(detail: string): InputError {
  return new InputError(`The file is truncated or damaged: ${detail}. Save or download it again.`);
}

/** Runs a third-party decoder, whose failures mean that the file is bad. */
export function decoding<T>(what: string, decode: () => T): T {
  try {
    return decode();
  } catch (error) {
    throw undecodable(what, error);
  }
}

export function undecodable(what: string, error: unknown): InputError {
  if (error instanceof InputError) return error;
  return damaged(
    `${what} cannot be decoded (${quote(error instanceof Error ? error.message : String(error))})`,
  );
}
