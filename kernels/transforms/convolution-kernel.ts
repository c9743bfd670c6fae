import { product } from './layout.js';

/** The row-major weights of a convolution. Its centre is at ⌊length/2⌋ on each axis. */
export interface ConvolutionKernel {
  readonly data: Float64Array;
  readonly shape: readonly number[];
  readonly complex: boolean;
}

/** A separation may change the operator by this much relative to Σ|weights|: the rounding of a sampled formula. */
const ROUNDING = 16 * Number.EPSILON;

/** The index on one axis of an entry of the kernel. */
export function indexAlong({ shape }: ConvolutionKernel, entry: number, axis: number): number {
  return Math.floor(entry / product(shape.slice(axis + 1))) % shape[axis];
}

/** The entry that differs from `entry` only in having `index` on one axis. */
function moved(kernel: ConvolutionKernel, entry: number, axis: number, index: number): number {
  return entry + (index - indexAlong(kernel, entry, axis)) * product(kernel.shape.slice(axis + 1));
}

/** Whether reversing any one axis about the centre changes the kernel by no more than rounding. */
export function isSymmetric(kernel: ConvolutionKernel): boolean {
  const { data, shape } = kernel;
  const parts = kernel.complex ? 2 : 1;
  return shape.every((length, axis) =>
    matches(data, (i) => {
      const entry = Math.floor(i / parts);
      const opposite = 2 * (length >> 1) - indexAlong(kernel, entry, axis);
      return opposite < length ? data[parts * moved(kernel, entry, axis, opposite) + (i % parts)] : 0;
    }),
  );
}

/** One factor for each axis whose outer product is this real kernel, if there are such. */
export function separate(kernel: ConvolutionKernel): number[][] | undefined {
  const { data, shape } = kernel;
  const pivot = data.reduce((best, weight, i) => (Math.abs(weight) > Math.abs(data[best]) ? i : best), 0);
  if (data[pivot] === 0) return undefined;
  const factors = shape.map((length, axis) =>
    Array.from({ length }, (_, i) => data[moved(kernel, pivot, axis, i)] / (axis === 0 ? 1 : data[pivot])),
  );
  const outerProduct = (entry: number) =>
    product(factors.map((factor, axis) => factor[indexAlong(kernel, entry, axis)]));
  return matches(data, outerProduct) ? factors : undefined;
}

function matches(data: Float64Array, model: (i: number) => number): boolean {
  const error = data.reduce((sum, weight, i) => sum + Math.abs(weight - model(i)), 0);
  return error <= ROUNDING * data.reduce((sum, weight) => sum + Math.abs(weight), 0);
}
