import { readArray, spaceOfArray } from '../../core/arrays.js';
import type { ArrayInput } from '../../core/contracts/arrays.js';
import type { DenseArray } from '../data.js';

/** A row-major copy. NaN is refused with its position, and so is Infinity unless the format can hold it. */
export function rowMajor(input: ArrayInput, name: string, options: { infinite?: boolean } = {}): DenseArray {
  const { shape, complex, channels, size } = spaceOfArray(input, name);
  const data = new Float64Array(size);
  readArray(data, input, name, options);
  return { data, shape, complex, channels };
}
