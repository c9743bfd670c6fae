import type { ArrayInput, MatrixLike, Numbers, ShapedArray, Space } from './contracts/arrays.js';
import { InputError } from './errors.js';
import { spaceOf, spaceText } from './space.js';

export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);
}

export function isMatrixLike(value: unknown): value is MatrixLike {
  const { rows, get } = Object(value) as Partial<MatrixLike>;
  return typeof get === 'function' && typeof rows === 'number';
}

function shapedSpace({ data, shape, order, complex, channels }: ShapedArray, name: string): Space {
  if (!isList(shape) || !Array.from(shape).every((length) => Number.isInteger(length) && length >= 0)) {
    throw new InputError(`${name}.shape must be a list of whole numbers.`);
  }
  if (order !== undefined && order !== 'C' && order !== 'F')
    throw new InputError(`${name}.order must be 'C' or 'F'.`);
  const space = spaceOf(shape.length > 0 ? Array.from(shape) : [1], { complex, channels });
  if (data.length !== space.size) {
    throw new InputError(
      `${name} has ${data.length} values, but its shape ${spaceText(space)} needs ${space.size}.`,
    );
  }
  return space;
}

/** The space of an array in any accepted form. `name` is what errors call it. */
export function spaceOfArray(input: ArrayInput, name: string): Space {
  let space: Space;
  if (isMatrixLike(input)) {
    space = spaceOf([input.rows, input.columns]);
  } else if (isList(input)) {
    const shape = [];
    for (let level: unknown = input; isList(level); level = level[0]) shape.push(level.length);
    space = spaceOf(shape);
  } else if (isList((Object(input) as ShapedArray).data) && 'shape' in input) {
    space = shapedSpace(input, name);
  } else {
    throw new InputError(`${name} must be an array, a typed array, a Matrix or { data, shape }.`);
  }
  if (space.size === 0) throw new InputError(`${name} is empty: its shape is ${spaceText(space)}.`);
  return space;
}

export function looksSparse(input: object): boolean {
  return ['format', 'indptr', 'indices', 'row'].some((field) => field in input);
}

/** Anything that is not a number becomes NaN, where a plain copy would turn `null` or '' into 0. */
function numberOf(value: unknown): number {
  return typeof value === 'number'
    ? value
    : typeof value === 'bigint' || typeof value === 'boolean'
      ? Number(value)
      : NaN;
}

function copyNumbers(out: Float64Array, offset: number, values: ArrayLike<unknown>): void {
  if (ArrayBuffer.isView(values) && typeof values[0] === 'number') return out.set(values as Numbers, offset);
  for (let i = 0; i < values.length; i++) out[offset + i] = numberOf(values[i]);
}

function copyNested(
  out: Float64Array,
  offset: number,
  level: unknown,
  shape: readonly number[],
  name: string,
): number {
  if (!isList(level) || level.length !== shape[0]) {
    throw new InputError(
      `${name} has ${isList(level) ? level.length : 'no'} entries, but those before it have ${shape[0]}.`,
    );
  }
  if (shape.length === 1) {
    copyNumbers(out, offset, level);
    return offset + level.length;
  }
  for (let i = 0; i < level.length; i++)
    offset = copyNested(out, offset, level[i], shape.slice(1), `${name}[${i}]`);
  return offset;
}

function copyColumnMajor(out: Float64Array, data: Numbers, { shape, complex }: Space): void {
  const width = complex ? 2 : 1;
  const strides = shape.map((_, axis) =>
    shape.slice(0, axis).reduce((stride, length) => stride * length, width),
  );
  let written = 0;
  const walk = (axis: number, from: number): void => {
    for (let i = 0; i < shape[axis]; i++, from += strides[axis]) {
      if (axis + 1 < shape.length) walk(axis + 1, from);
      else for (let part = 0; part < width; part++) out[written++] = numberOf(data[from + part]);
    }
  };
  walk(0, 0);
}

function positionText(index: number, { shape, complex }: Space): string {
  let rest = complex ? index >> 1 : index;
  let text = '';
  for (const length of shape.toReversed()) {
    text = `[${rest % length}]${text}`;
    rest = Math.floor(rest / length);
  }
  return text;
}

/** Copies an array into `out`, row-major. NaN unless `missing`, and Infinity unless `infinite`, are refused with their position. */
export function readArray(
  out: Float64Array,
  input: ArrayInput,
  name: string,
  { infinite = false, missing = false } = {},
): void {
  const space = spaceOfArray(input, name);
  if (isMatrixLike(input)) {
    for (let i = 0; i < out.length; i++) out[i] = input.get(Math.floor(i / input.columns), i % input.columns);
  } else if (isList(input)) {
    copyNested(out, 0, input, space.shape, name);
  } else if (input.order === 'F') {
    copyColumnMajor(out, input.data, space);
  } else {
    copyNumbers(out, 0, input.data);
  }
  for (let i = 0; i < out.length; i++) {
    if (Number.isFinite(out[i]) || (Number.isNaN(out[i]) ? missing : infinite)) continue;
    const what = Number.isNaN(out[i]) ? 'NaN or not a number' : out[i];
    throw new InputError(`${name}${positionText(i, space)} is ${what}; every value must be finite.`);
  }
}

/** The views of `whole` that have the given lengths, end to end. */
export function splitInto(whole: Float64Array, lengths: readonly number[]): Float64Array[] {
  let offset = 0;
  return lengths.map((length) => whole.subarray(offset, (offset += length)));
}

/** `splitInto` for the few arrays that an iteration passes round, remembering their views. */
export function splitter(lengths: readonly number[]): (whole: Float64Array) => Float64Array[] {
  const known = new WeakMap<Float64Array, Float64Array[]>();
  return (whole) => {
    if (!known.has(whole)) known.set(whole, splitInto(whole, lengths));
    return known.get(whole)!;
  };
}
