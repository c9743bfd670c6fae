import { InputError } from '../core/errors.js';

/** Each limit with its unit; docs/formats.md states them. */
const LIMITS = {
  values: 2 ** 28,
  'rows or columns': 2 ** 28,
  axes: 32,
  bytes: 2 ** 31,
  'unpacked bytes': 2 ** 31,
  pixels: 2 ** 26,
  'bytes of JSON': 2 ** 27,
  'bytes of workbook XML': 2 ** 28,
  'worksheet cells': 2 ** 24,
  'table columns': 2 ** 20,
  'bytes in one cell': 2 ** 20,
};

/** Call before allocating anything whose size the file dictates. */
export function checkLimit(amount: number, unit: keyof typeof LIMITS): void {
  if (amount <= LIMITS[unit]) return;
  throw new InputError(
    `The file claims ${amount} ${unit}, but the limit is ${LIMITS[unit]}. If it is not damaged, save a smaller part of it.`,
  );
}

/** The number of entries of an array with this shape. */
export function checkedSize(shape: readonly number[]): number {
  checkDimensions(shape);
  const size = shape.reduce((product, length) => product * length, 1);
  checkLimit(size, 'values');
  return size;
}

export function checkDimensions(shape: readonly number[]): void {
  checkLimit(shape.length, 'axes');
  for (const length of shape) {
    if (!Number.isInteger(length) || length < 0) {
      throw new InputError(`The shape [${shape.join(', ')}] must hold whole numbers that are not negative.`);
    }
    checkLimit(length, 'rows or columns');
  }
}
