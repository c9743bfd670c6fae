import { binary } from '../generated/sparse.js';
import type { KernelSet } from '../kernel-set.js';
import { bindColumnKernels, plainColumnKernels, type ColumnKernels } from './column-kernels.js';

/** Compressed columns: column j has the entries starts[j] … starts[j + 1] − 1, in strictly rising rows. */
export interface SparseStorage {
  readonly values: Float64Array;
  readonly rowOf: Int32Array;
  readonly starts: Int32Array;
  readonly rows: number;
}

export interface SparseKernels extends ColumnKernels<SparseStorage> {
  /** Adds the upper triangle of A diag(columnWeights) Aᵀ to `out`. */
  addOuterProducts: (a: SparseStorage, out: Float64Array, columnWeights?: Float64Array) => void;
}

const plain: SparseKernels = {
  ...plainColumnKernels<SparseStorage>({
    dot({ values, rowOf, starts }, j, y) {
      let sum = 0;
      for (let p = starts[j], end = starts[j + 1]; p < end; p++) sum += values[p] * y[rowOf[p]];
      return sum;
    },
    add({ values, rowOf, starts }, j, out, factor, weights) {
      for (let p = starts[j], end = starts[j + 1]; p < end; p++) {
        out[rowOf[p]] += factor * values[p] * (weights ? weights[rowOf[p]] : 1);
      }
    },
    squares({ values, rowOf, starts }, j, weights) {
      let sum = 0;
      for (let p = starts[j]; p < starts[j + 1]; p++)
        sum += values[p] * values[p] * (weights ? weights[rowOf[p]] : 1);
      return sum;
    },
  }),
  addOuterProducts({ values, rowOf, starts, rows }, out, weights) {
    for (let j = 0; j + 1 < starts.length; j++) {
      for (let p = starts[j]; p < starts[j + 1]; p++) {
        const factor = values[p] * (weights ? weights[j] : 1);
        for (let q = starts[j]; q <= p; q++) out[rowOf[p] * rows + rowOf[q]] += factor * values[q];
      }
    }
  },
};

export const sparseKernels: KernelSet<SparseKernels> = {
  plain,
  binary,
  bind(wasm, holds) {
    const locate = ({ values, rowOf, starts }: SparseStorage): number[] | undefined =>
      holds(values) && holds(rowOf) && holds(starts)
        ? [values.byteOffset, rowOf.byteOffset, starts.byteOffset]
        : undefined;
    return {
      ...bindColumnKernels(wasm, holds, plain, locate),
      addOuterProducts(a, out, weights) {
        const place = locate(a);
        if (place && holds(out) && (!weights || holds(weights))) {
          wasm.addOuterProducts(
            ...place,
            a.starts.length - 1,
            a.rows,
            out.byteOffset,
            weights?.byteOffset ?? 0,
          );
        } else plain.addOuterProducts(a, out, weights);
      },
    };
  },
};
