import { binary } from '../generated/dense.js';
import type { KernelSet } from '../kernel-set.js';
import { bindColumnKernels, plainColumnKernels, type ColumnKernels } from './column-kernels.js';

/** Columns of `rows` entries, one after another. */
export interface DenseStorage {
  readonly values: Float64Array;
  readonly rows: number;
}

export interface DenseKernels extends ColumnKernels<DenseStorage> {
  /** Adds the upper triangle of Sᵀ diag(rowWeights) S to `out`, where S has the given columns. */
  addGram: (a: DenseStorage, indices: Int32Array, out: Float64Array, rowWeights?: Float64Array) => void;
}

function dotPair({ values, rows }: DenseStorage, j: number, k: number, weights?: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < rows; i++)
    sum += values[j * rows + i] * values[k * rows + i] * (weights ? weights[i] : 1);
  return sum;
}

const plain: DenseKernels = {
  ...plainColumnKernels<DenseStorage>({
    dot({ values, rows }, j, y) {
      let sum = 0;
      for (let i = 0, p = j * rows; i < rows; i++) sum += values[p + i] * y[i];
      return sum;
    },
    add({ values, rows }, j, out, factor, weights) {
      for (let i = 0, p = j * rows; i < rows; i++)
        out[i] += factor * values[p + i] * (weights ? weights[i] : 1);
    },
    squares: (a, j, weights) => dotPair(a, j, j, weights),
  }),
  addGram(a, indices, out, rowWeights) {
    for (let j = 0; j < indices.length; j++) {
      for (let i = 0; i <= j; i++)
        out[j * indices.length + i] += dotPair(a, indices[i], indices[j], rowWeights);
    }
  },
};

export const denseKernels: KernelSet<DenseKernels> = {
  plain,
  binary,
  bind: (wasm, holds) => ({
    ...bindColumnKernels(wasm, holds, plain, (a) =>
      holds(a.values) ? [a.values.byteOffset, a.rows] : undefined,
    ),
    addGram: (a, indices, out, weights) =>
      holds(a.values) && holds(indices) && holds(out) && (!weights || holds(weights))
        ? wasm.addGram(
            a.values.byteOffset,
            a.rows,
            indices.byteOffset,
            indices.length,
            out.byteOffset,
            weights?.byteOffset ?? 0,
          )
        : plain.addGram(a, indices, out, weights),
  }),
};
