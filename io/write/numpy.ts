import { zipSync } from 'fflate';
import type { ArrayInput } from '../../core/contracts/arrays.js';
import { InputError } from '../../core/errors.js';
import { concatenate } from '../binary/bytes.js';
import { NPY_SIGNATURE } from '../binary/npy.js';
import { quote } from '../messages.js';
import { rowMajor } from './row-major.js';

const ALIGNMENT = 64;
/** The signature, the version and the header's length. */
const PREFIX_LENGTH = 10;

function encode(input: ArrayInput | number, name: string): Uint8Array {
  const scalar = typeof input === 'number';
  const { data, shape, complex } = rowMajor(scalar ? [input] : input, name, { infinite: true });
  const lengths = scalar ? '' : shape.length === 1 ? `${shape[0]},` : shape.join(', ');
  const fields = `{'descr': '${complex ? '<c16' : '<f8'}', 'fortran_order': False, 'shape': (${lengths}), }`;
  const length = Math.ceil((PREFIX_LENGTH + fields.length + 1) / ALIGNMENT) * ALIGNMENT - PREFIX_LENGTH;
  const header = `${NPY_SIGNATURE}\x01\x00${String.fromCharCode(length & 0xff, length >> 8)}${fields.padEnd(length - 1)}\n`;
  return concatenate([
    Uint8Array.from(header, (character) => character.charCodeAt(0)),
    new Uint8Array(data.buffer),
  ]);
}

/**
 * A .npy file of float64 or complex128 values, row-major.
 *
 * @example
 * await writeFile('x.npy', writeNpy({ data: x, shape: [64, 64] }));
 */
export function writeNpy(array: ArrayInput | number): Uint8Array {
  return encode(array, 'array');
}

/**
 * A compressed .npz file, as `numpy.savez_compressed` writes. Equal arrays give equal bytes.
 *
 * @example
 * await writeFile('fit.npz', writeNpz({ x, lambda: 0.1 }));
 */
export function writeNpz(arrays: Readonly<Record<string, ArrayInput | number>>): Uint8Array {
  const files = Object.entries(arrays).map(([name, array]): [string, Uint8Array] => {
    if (/[/\\]/.test(name))
      throw new InputError(`The name ${quote(name)} has a slash, which makes it a path in a .npz file.`);
    return [`${name}.npy`, encode(array, name)];
  });
  return zipSync(Object.fromEntries(files), { mtime: new Date(1980, 0, 2) });
}
