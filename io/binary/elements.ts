import { InputError } from '../../core/errors.js';
import { viewOf } from './bytes.js';

type Getter = (view: DataView, offset: number, littleEndian: boolean) => number;

/** Number types by NumPy's codes: a kind, then the size in bytes. */
const GETTERS = {
  b1: (view, offset) => (view.getUint8(offset) === 0 ? 0 : 1),
  i1: (view, offset) => view.getInt8(offset),
  u1: (view, offset) => view.getUint8(offset),
  i2: (view, offset, little) => view.getInt16(offset, little),
  u2: (view, offset, little) => view.getUint16(offset, little),
  i4: (view, offset, little) => view.getInt32(offset, little),
  u4: (view, offset, little) => view.getUint32(offset, little),
  i8: (view, offset, little) => Number(view.getBigInt64(offset, little)),
  u8: (view, offset, little) => Number(view.getBigUint64(offset, little)),
  f2: (view, offset, little) => fromHalf(view.getUint16(offset, little)),
  f4: (view, offset, little) => view.getFloat32(offset, little),
  f8: (view, offset, little) => view.getFloat64(offset, little),
  f16: fromExtended,
} satisfies Record<string, Getter>;

export type ElementType = keyof typeof GETTERS;

export function isElementType(code: string): code is ElementType {
  return Object.hasOwn(GETTERS, code);
}

export function widthOf(type: ElementType): number {
  return Number(type.slice(1));
}

/** Converts packed numbers to doubles, with a note when that rounds them. */
export function readElements(
  bytes: Uint8Array,
  type: ElementType,
  littleEndian: boolean,
  notes: string[],
): Float64Array {
  const width = widthOf(type);
  const values = new Float64Array(bytes.length / width);
  if (type === 'u1') values.set(bytes);
  else if (type === 'f8' && littleEndian) new Uint8Array(values.buffer).set(bytes);
  else {
    const view = viewOf(bytes);
    const get: Getter = GETTERS[type];
    for (let i = 0; i < values.length; i++) values[i] = get(view, i * width, littleEndian);
  }
  if (type === 'f16') notes.push('Long doubles were read as x86 extended precision and rounded to doubles.');
  if ((type === 'i8' || type === 'u8') && !values.every(Number.isSafeInteger)) {
    notes.push('Integers beyond 2^53 were rounded to the nearest double.');
  }
  return values;
}

function fromHalf(bits: number): number {
  const sign = bits & 0x8000 ? -1 : 1;
  const exponent = (bits >> 10) & 0x1f;
  const fraction = bits & 0x3ff;
  if (exponent === 0x1f) return fraction === 0 ? sign * Infinity : NaN;
  return exponent === 0 ? sign * fraction * 2 ** -24 : sign * (0x400 + fraction) * 2 ** (exponent - 25);
}

/** x86 extended precision, padded to 16 bytes: a 64-bit significand with its leading one, then sign and exponent. */
function fromExtended(view: DataView, offset: number, little: boolean): number {
  const significand = view.getBigUint64(offset + (little ? 0 : 8), little);
  const top = view.getUint16(offset + (little ? 8 : 6), little);
  const sign = top & 0x8000 ? -1 : 1;
  const exponent = top & 0x7fff;
  if (exponent === 0x7fff) return significand === 1n << 63n ? sign * Infinity : NaN;
  if (exponent !== 0 && significand >> 63n === 0n) throw notExtended();
  return sign * Number(significand) * 2 ** -63 * 2 ** (exponent - 16383);
}

function notExtended(): InputError {
  return new InputError('These long doubles are not in the x86 format. Save the array as float64.');
}
