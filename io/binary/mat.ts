import type { SparseMatrix } from '../../core/contracts/arrays.js';
import { InputError } from '../../core/errors.js';
import type { Data, DenseArray } from '../data.js';
import { checkedSize, checkLimit } from '../limits.js';
import { damaged, quote } from '../messages.js';
import { readVariables, type Variable } from '../variables.js';
import { hasSignature, section, utf8, viewOf } from './bytes.js';
import { type ElementType, readElements, widthOf } from './elements.js';
import { inflate, inflateStart } from './inflate.js';
import { compressedMatrix } from './sparse.js';

const HEADER_LENGTH = 128;
/** Enough for the flags, the shape and the name of a variable. */
const VARIABLE_HEADER_LENGTH = 1024;
const LEVEL_5_VERSION = 0x100;
const HDF5_VERSION = 0x200;
const MATRIX = 14;
const COMPRESSED = 15;
const STORAGE_TYPES: Partial<Record<number, ElementType>> = {
  1: 'i1',
  2: 'u1',
  3: 'i2',
  4: 'u2',
  5: 'i4',
  6: 'u4',
  7: 'f4',
  9: 'f8',
  12: 'i8',
  13: 'u8',
};

const SPARSE_CLASS = 5;
const LAST_NUMERIC_CLASS = 15;
const OPAQUE_CLASS = 17;
const OTHER_CLASSES: Partial<Record<number, string>> = {
  1: 'a cell array',
  2: 'a struct',
  3: 'an object',
  4: 'text',
  16: 'a function handle',
  [OPAQUE_CLASS]: 'an object (such as a table or a string)',
};
const COMPLEX_FLAG = 0x800;
const LOGICAL_FLAG = 0x200;

export function isMat(bytes: Uint8Array): boolean {
  const marked = ['\x00\x01IM', '\x01\x00MI'].some((mark) => hasSignature(bytes, mark, 124));
  return marked || /^MATLAB \d\.\d MAT-file/.test(utf8(bytes.subarray(0, 20)));
}

/** Reads a Level 5 MAT-file: what MATLAB's `save -v6` and `save -v7` write. */
export function readMat(bytes: Uint8Array, variable: string | undefined): Data {
  const header = viewOf(section(bytes, 0, HEADER_LENGTH, 'the MATLAB header'));
  const littleEndian = hasSignature(bytes, 'IM', 126);
  const version = header.getUint16(124, littleEndian);
  if (version === HDF5_VERSION || hasSignature(bytes, 'MATLAB 7.3')) {
    throw new InputError(
      "MATLAB v7.3 files (HDF5) are not read. In MATLAB, save again with save(name, '-v7').",
    );
  }
  if (version !== LEVEL_5_VERSION) throw damaged('the MATLAB header gives no known version');
  const file = new Elements(bytes.subarray(HEADER_LENGTH), littleEndian);
  const variables: Variable[] = [];
  while (!file.done) variables.push(openVariable(file.next(), littleEndian));
  // The nameless variable is MATLAB's own store for objects.
  return readVariables(
    variables.filter(({ name }) => name !== ''),
    variable,
  );
}

interface Element {
  readonly type: number;
  readonly body: Uint8Array;
}

/** Walks a run of tagged data elements. */
class Elements {
  private offset = 0;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly littleEndian: boolean,
  ) {}

  get done(): boolean {
    return this.offset >= this.bytes.length;
  }

  next(): Element {
    const tag = section(this.bytes, this.offset, 8, 'a MATLAB tag');
    const [type, length] = [0, 4].map((at) => viewOf(tag).getUint32(at, this.littleEndian));
    this.offset += 8;
    // Up to four bytes of data may share the tag, with their count in the upper half of the type.
    if (type > 0xffff) return { type: type & 0xffff, body: section(tag, 4, type >>> 16, 'a small element') };
    const body = section(this.bytes, this.offset, length, 'a MATLAB element');
    this.offset += type === COMPRESSED ? length : Math.ceil(length / 8) * 8;
    return { type, body };
  }

  /** MATLAB stores numbers in the smallest type that holds them, whatever the array's class. */
  numbers(notes: string[] = [], { type, body } = this.next()): Float64Array {
    const storage = STORAGE_TYPES[type];
    if (!storage || body.length % widthOf(storage) !== 0)
      throw damaged('a MATLAB element does not hold numbers');
    checkLimit(body.length / widthOf(storage), 'values');
    return readElements(body, storage, this.littleEndian, notes);
  }
}

function openVariable({ type, body }: Element, littleEndian: boolean): Variable {
  let start = body;
  let length = body.length;
  let whole = (): Uint8Array => body;
  if (type === COMPRESSED) {
    const unpacked = inflateStart(body, 'zlib', VARIABLE_HEADER_LENGTH);
    const tag = viewOf(section(unpacked, 0, 8, 'a MATLAB tag'));
    [type, length] = [0, 4].map((at) => tag.getUint32(at, littleEndian));
    start = unpacked.slice(8, 8 + VARIABLE_HEADER_LENGTH);
    whole = () => inflate(body, 'zlib', 8 + length).subarray(8);
  }
  if (type !== MATRIX) throw damaged(`a MATLAB variable has the type ${type}`);
  const { name, arrayClass, shape, complex, capacity } = readHeader(new Elements(start, littleEndian));
  const unreadable = OTHER_CLASSES[arrayClass];
  if (unreadable) return { name, unreadable };
  if (arrayClass === 0 || arrayClass > LAST_NUMERIC_CLASS) throw damaged(`${quote(name)} has no known class`);
  const entries = arrayClass === SPARSE_CLASS ? capacity : shape.reduce((product, n) => product * n, 1);
  const size = entries * (complex ? 2 : 1);
  return {
    name,
    size,
    read(notes) {
      checkLimit(size, 'values');
      return readArray(new Elements(whole(), littleEndian), notes);
    },
  };
}

interface Header {
  readonly name: string;
  readonly arrayClass: number;
  readonly shape: number[];
  readonly complex: boolean;
  readonly logical: boolean;
  /** The room for entries in a sparse matrix. */
  readonly capacity: number;
}

function readHeader(elements: Elements): Header {
  const [flags = 0, capacity = 0] = elements.numbers();
  const arrayClass = flags & 0xff;
  // Opaque objects have no shape before their name.
  const lengths = arrayClass === OPAQUE_CLASS ? [] : elements.numbers();
  checkLimit(lengths.length, 'axes');
  return {
    name: utf8(elements.next().body),
    arrayClass,
    shape: [...lengths],
    complex: (flags & COMPLEX_FLAG) !== 0,
    logical: (flags & LOGICAL_FLAG) !== 0,
    capacity,
  };
}

function readArray(elements: Elements, notes: string[]): DenseArray | SparseMatrix {
  const { name, arrayClass, shape, complex, logical } = readHeader(elements);
  const values = (): Float64Array => {
    const real = elements.numbers(notes);
    const data = complex ? interleave(real, elements.numbers(notes)) : real;
    if (!elements.done) throw damaged(`more data follows the values of ${quote(name)}`);
    return data;
  };
  if (arrayClass === SPARSE_CLASS) {
    const rows = elements.numbers();
    const pointers = elements.numbers();
    const data = logical ? logicalValues(elements, pointers.at(-1) ?? 0) : values();
    return compressedMatrix('csc', { shape, data, complex }, rows, pointers);
  }
  const size = checkedSize(shape) * (complex ? 2 : 1);
  const data = values();
  if (data.length !== size) throw damaged(`${quote(name)} holds ${data.length} values instead of ${size}`);
  return { data, shape, order: 'F', ...(complex && { complex }) };
}

/** MATLAB writes the values of a sparse logical matrix as bytes, but tags them as doubles. */
function logicalValues(elements: Elements, stored: number): Float64Array {
  const element = elements.next();
  return element.body.length < 8 * stored ? new Float64Array(element.body) : elements.numbers([], element);
}

function interleave(real: Float64Array, imaginary: Float64Array): Float64Array {
  if (real.length !== imaginary.length) throw damaged('real and imaginary parts differ in number');
  const data = new Float64Array(2 * real.length);
  for (let i = 0; i < real.length; i++) {
    data[2 * i] = real[i];
    data[2 * i + 1] = imaginary[i];
  }
  return data;
}
