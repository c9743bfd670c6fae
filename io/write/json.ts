import { isList, isMatrixLike } from '../../core/arrays.js';
import type { ArrayInput } from '../../core/contracts/arrays.js';
import { InputError } from '../../core/errors.js';
import { quote } from '../messages.js';
import { rowMajor } from './row-major.js';

/**
 * Any JSON value in UTF-8, with typed arrays, matrices and `{ data, shape }` as nested lists. Complex and colour arrays
 * stay `{ data, shape, … }`, which `readData` reads back. NaN and Infinity are refused rather than written as null.
 *
 * @example
 * writeJson({ x, lambda: 0.1, names });
 */
export function writeJson(value: unknown): Uint8Array {
  return new TextEncoder().encode(`${JSON.stringify(plain(value, 'value'))}\n`);
}

function plain(value: unknown, name: string): unknown {
  if (typeof value === 'number' && !Number.isFinite(value)) {
    throw new InputError(
      `${quote(name)} holds ${value}, which JSON cannot. Leave it out, or write another format.`,
    );
  }
  if (typeof value !== 'object' || value === null) return value;
  if (isList(value)) return Array.from(value, (inner) => plain(inner, name));
  if (isMatrixLike(value) || ('shape' in value && 'data' in value && !('format' in value))) {
    const { data, shape, complex, channels } = rowMajor(value as ArrayInput, name);
    return complex || channels ? { data: [...data], shape, complex, channels } : nest(data, shape);
  }
  if ('toJSON' in value) return value;
  const entries = value instanceof Map ? [...(value as Map<string, unknown>)] : Object.entries(value);
  return Object.fromEntries(entries.map(([key, inner]) => [key, plain(inner, key)]));
}

function nest(data: Float64Array, [length, ...rest]: readonly number[]): unknown[] {
  if (rest.length === 0) return [...data];
  const step = data.length / length;
  return Array.from({ length }, (_, i) => nest(data.subarray(i * step, (i + 1) * step), rest));
}
