import { isList } from '../arrays.js';
import { isPlainObject, isSpec, parseSpec } from '../spec.js';

const LONGEST_SHOWN = 8;

/** Options as small plain data: arrays become their sizes, and functions a word. */
export function summarise(value: unknown): unknown {
  if (typeof value === 'function') return isSpec(value) ? parseSpec(value).name : 'function';
  if (isList(value))
    return value.length > LONGEST_SHOWN ? `${value.length} values` : Array.from(value, summarise);
  if (typeof value === 'bigint') return Number(value);
  if (typeof value !== 'object' || value === null) return value;
  if (!isPlainObject(value) || typeof value.apply === 'function' || typeof value.value === 'function')
    return 'object';
  return Object.fromEntries(
    Object.entries(value).flatMap(([key, field]) => (field === undefined ? [] : [[key, summarise(field)]])),
  );
}
