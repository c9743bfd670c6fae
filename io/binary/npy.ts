import { InputError } from '../../core/errors.js';
import type { DenseArray } from '../data.js';
import { checkDimensions, checkLimit } from '../limits.js';
import { damaged, quote } from '../messages.js';
import { hasSignature, section, utf8, viewOf } from './bytes.js';
import { type ElementType, isElementType, readElements, widthOf } from './elements.js';

export const NPY_SIGNATURE = '\x93NUMPY';

/** NumPy itself refuses longer headers unless told otherwise. */
export const LONGEST_NPY_HEADER = 10000;

interface NpyHeader {
  /** NumPy's description of the type, such as `<f8`. */
  readonly descr: string;
  /** The type of each real number; undefined for text, objects, dates and records. */
  readonly type: ElementType | undefined;
  readonly complex: boolean;
  readonly fortran: boolean;
  readonly shape: number[];
  /** The number of real values. */
  readonly size: number;
  readonly dataStart: number;
}

export function readNpyHeader(bytes: Uint8Array): NpyHeader {
  const prefix = viewOf(section(bytes, 0, 12, 'the .npy header'));
  if (!hasSignature(bytes, NPY_SIGNATURE)) throw damaged('the .npy signature is missing');
  const version = bytes[6];
  if (version < 1 || version > 3)
    throw new InputError(`.npy version ${version} is unknown; 1 to 3 are read.`);
  const [start, length] = version === 1 ? [10, prefix.getUint16(8, true)] : [12, prefix.getUint32(8, true)];
  if (length > LONGEST_NPY_HEADER) throw damaged(`the .npy header claims ${length} bytes`);
  const text = utf8(section(bytes, start, length, 'the .npy header')).replaceAll('"', "'");
  const field = (key: string, value: RegExp): string => {
    const found = new RegExp(`'${key}'\\s*:\\s*${value.source}`).exec(text);
    if (!found) throw damaged(`the .npy header has no valid ${key}`);
    return found[1];
  };
  const descr = field('descr', /('[^']*'|\[)/)
    .replace('[', 'record')
    .replaceAll("'", '');
  const shape = (field('shape', /\(((?:\s*\d+L?\s*,)*(?:\s*\d+L?)?)\s*\)/).match(/\d+/g) ?? []).map(Number);
  const [, kind, width] = /^[<>|=]?([biufc])(\d+)$/.exec(descr) ?? [];
  const complex = kind === 'c';
  checkDimensions(shape);
  const code = complex ? `f${Number(width) / 2}` : `${kind}${width}`;
  return {
    descr,
    type: isElementType(code) ? code : undefined,
    complex,
    fortran: field('fortran_order', /(True|False)/) === 'True',
    shape,
    size: shape.reduce((product, length) => product * length, complex ? 2 : 1),
    dataStart: start + length,
  };
}

export function readNpy(bytes: Uint8Array, notes: string[]): DenseArray {
  const { descr, type, complex, fortran, shape, size, dataStart } = readNpyHeader(bytes);
  if (!type) {
    throw new InputError(
      `The array has the type ${quote(descr)}, not a number type. Save array.astype(float).`,
    );
  }
  checkLimit(size, 'values');
  const body = section(bytes, dataStart, size * widthOf(type), `an array of shape [${shape.join(', ')}]`);
  const end = dataStart + body.length;
  if (hasSignature(bytes, NPY_SIGNATURE, end))
    notes.push('Only the first of several arrays in the file was read.');
  else if (end < bytes.length) throw damaged(`${bytes.length - end} bytes follow the array`);
  const data = readElements(body, type, !descr.startsWith('>'), notes);
  return { data, shape, ...(fortran && { order: 'F' }), ...(complex && { complex }) };
}
