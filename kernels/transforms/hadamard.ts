import { binary } from '../generated/hadamard.js';
import type { KernelSet } from '../kernel-set.js';
import { vectorKernels } from '../vector.js';
import type { Workspace } from '../workspace.js';
import {
  isPowerOfTwo,
  product,
  spatialShape,
  valuesPerPoint,
  type Layout,
  type TransformPlan,
} from './layout.js';

interface HadamardKernels {
  /** The unscaled transform, in place, of each column of an array whose rows have `width` values. */
  butterflies: (x: Float64Array, width: number) => void;
}

const plain: HadamardKernels = {
  butterflies(x, width) {
    for (let gap = width; gap < x.length; gap *= 2) {
      for (let start = 0; start < x.length; start += 2 * gap) {
        for (let i = start; i < start + gap; i++) {
          const first = x[i];
          x[i] = first + x[i + gap];
          x[i + gap] = first - x[i + gap];
        }
      }
    }
  },
};

const hadamardKernels: KernelSet<HadamardKernels> = {
  plain,
  binary,
  bind: (wasm, holds) => ({
    butterflies: (x, width) =>
      holds(x) ? wasm.butterflies(x.byteOffset, x.length, width) : plain.butterflies(x, width),
  }),
};

/** Plans the orthonormal Walsh-Hadamard transform in Sylvester's order, which is its own inverse. */
export function planHadamard(workspace: Workspace, layout: Layout): Omit<TransformPlan, 'filter'> {
  const shape = spatialShape(layout);
  const unfit = shape.find((length) => !isPowerOfTwo(length));
  if (unfit !== undefined) {
    throw new RangeError(
      `the Walsh-Hadamard transform needs lengths that are powers of two, but the shape ${shape.join(' × ')} has ${unfit}; pad it to ${2 ** Math.ceil(Math.log2(unfit))}`,
    );
  }
  const { butterflies } = workspace.load(hadamardKernels);
  const { scale } = workspace.load(vectorKernels);
  const unitary = Math.sqrt(1 / product(shape));
  const width = valuesPerPoint(layout);
  // Sylvester's matrices are Kronecker powers, so transforming every axis is transforming the flat array.
  const forward = (out: Float64Array, x: Float64Array): void => {
    scale(out, unitary, x);
    butterflies(out, width);
  };
  return { forward, inverse: forward };
}
