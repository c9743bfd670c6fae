/** How a flat, row-major array is laid out. */
export interface Layout {
  readonly shape: readonly number[];
  /** Real and imaginary parts are interleaved. */
  readonly complex: boolean;
  /** The last axis is colour, and is not transformed. */
  readonly channels: boolean;
}

/** An array seen as outer × length × inner float64 values, so that one axis is in the middle. */
export interface Axis {
  readonly outer: number;
  readonly length: number;
  readonly inner: number;
}

/** A unitary transform U and products in its basis. `out` may be the input when they have one size. */
export interface TransformPlan {
  /** out = Ux */
  readonly forward: (out: Float64Array, x: Float64Array) => void;
  /** out = U*y, of which only the real part is kept when the layout is real. */
  readonly inverse: (out: Float64Array, y: Float64Array) => void;
  /** out = U* diag(gains) Ux, with one real gain for each entry. */
  readonly filter: (out: Float64Array, x: Float64Array, gains: Float64Array) => void;
}

/** A linear map and its adjoint. Each overwrites `out`, which is not its input. */
export interface LinearPlan {
  readonly apply: (out: Float64Array, x: Float64Array) => void;
  readonly adjoint: (out: Float64Array, y: Float64Array) => void;
}

export function product(lengths: readonly number[]): number {
  return lengths.reduce((count, length) => count * length, 1);
}

export function isPowerOfTwo(length: number): boolean {
  return length > 0 && (length & (length - 1)) === 0;
}

/** The shape without its colour axis. */
export function spatialShape({ shape, channels }: Layout): readonly number[] {
  return channels ? shape.slice(0, -1) : shape;
}

/** The float64 values at one position: every part of every colour. */
export function valuesPerPoint({ shape, complex, channels }: Layout): number {
  return (channels ? shape[shape.length - 1] : 1) * (complex ? 2 : 1);
}

/** Every axis but colour. */
export function axesOf(layout: Layout): Axis[] {
  const shape = spatialShape(layout);
  return shape.map((length, axis) => ({
    outer: product(shape.slice(0, axis)),
    length,
    inner: product(shape.slice(axis + 1)) * valuesPerPoint(layout),
  }));
}

/** The axes along which a transform has work to do; a single point counts as one axis of length 1. */
export function activeAxes(layout: Layout): Axis[] {
  const axes = axesOf(layout).filter(({ length }) => length > 1);
  return axes.length > 0 ? axes : [{ outer: 1, length: 1, inner: valuesPerPoint(layout) }];
}

/** The remainder in 0 … period − 1, of negative numbers too. */
export function wrap(index: number, period: number): number {
  return ((index % period) + period) % period;
}

/** Steps along one dimension of an array. */
export interface Stride {
  readonly count: number;
  readonly stride: number;
}

/** The offset of every point of a grid, in row-major order. */
export function gridOffsets(grid: readonly Stride[]): number[] {
  return grid.reduce(
    (offsets, { count, stride }) =>
      offsets.flatMap((offset) => Array.from({ length: count }, (_, i) => offset + i * stride)),
    [0],
  );
}
