import type { CoordinateSweep } from '../column-matrix.js';
import type { Holds, WasmFunctions } from '../kernel-set.js';

/** The calls of `ColumnMatrix` that dense and sparse storage both have, on a matrix `a`. */
export interface ColumnKernels<Storage> {
  /** Whether the SIMD form can reach an array; never, for the plain twin. */
  holds: Holds;
  dotColumns: (a: Storage, indices: Int32Array, out: Float64Array, y: Float64Array) => void;
  addColumns: (a: Storage, indices: Int32Array, out: Float64Array, coefficients: Float64Array) => void;
  squaredNorms: (a: Storage, indices: Int32Array, out: Float64Array, rowWeights?: Float64Array) => void;
  sweep: (a: Storage, sweep: CoordinateSweep) => number;
}

/** The plain twins, from the steps on one column of a storage. */
export function plainColumnKernels<Storage>(column: {
  dot: (a: Storage, j: number, y: Float64Array) => number;
  add: (a: Storage, j: number, out: Float64Array, factor: number, rowWeights?: Float64Array) => void;
  squares: (a: Storage, j: number, rowWeights?: Float64Array) => number;
}): ColumnKernels<Storage> {
  return {
    holds: () => false,
    dotColumns(a, indices, out, y) {
      for (let k = 0; k < indices.length; k++) out[k] = column.dot(a, indices[k], y);
    },
    addColumns(a, indices, out, coefficients) {
      for (let k = 0; k < indices.length; k++) {
        if (coefficients[k] !== 0) column.add(a, indices[k], out, coefficients[k]);
      }
    },
    squaredNorms(a, indices, out, rowWeights) {
      for (let k = 0; k < indices.length; k++) out[k] = column.squares(a, indices[k], rowWeights);
    },
    sweep(a, { indices, x, slope, curvatures, thresholds, ridges, nonnegative, rowWeights }) {
      let largest = 0;
      for (let k = 0; k < indices.length; k++) {
        const stiffness = curvatures[k] + ridges[k];
        const pull = curvatures[k] * x[k] - column.dot(a, indices[k], slope);
        const rests = (nonnegative ? pull : Math.abs(pull)) <= thresholds[k] || stiffness === 0;
        const next = rests ? 0 : (pull - Math.sign(pull) * thresholds[k]) / stiffness;
        const change = next - x[k];
        x[k] = next;
        if (change === 0) continue;
        column.add(a, indices[k], slope, change, rowWeights);
        largest = Math.max(largest, stiffness * change * change);
      }
      return largest;
    },
  };
}

/**
 * Binds a module whose functions begin with the numbers that `locate` gives for a storage, or nothing
 * when the storage is out of reach.
 */
export function bindColumnKernels<Storage>(
  wasm: WasmFunctions,
  holds: Holds,
  plain: ColumnKernels<Storage>,
  locate: (a: Storage) => number[] | undefined,
): ColumnKernels<Storage> {
  const bound =
    <Input extends Float64Array | undefined>(
      simd: WasmFunctions[string],
      twin: (a: Storage, indices: Int32Array, out: Float64Array, input: Input) => void,
    ) =>
    (a: Storage, indices: Int32Array, out: Float64Array, input?: Input): void => {
      const place = locate(a);
      if (place && holds(indices) && holds(out) && (!input || holds(input))) {
        simd(...place, indices.byteOffset, indices.length, out.byteOffset, input?.byteOffset ?? 0);
      } else twin(a, indices, out, input as Input);
    };
  return {
    holds,
    dotColumns: bound(wasm.dotColumns, plain.dotColumns),
    addColumns: bound(wasm.addColumns, plain.addColumns),
    squaredNorms: bound(wasm.squaredNorms, plain.squaredNorms),
    sweep(a, sweep) {
      const { indices, x, slope, curvatures, thresholds, ridges, rowWeights } = sweep;
      const place = locate(a);
      const reached = holds(indices) && holds(x) && holds(slope) && holds(curvatures) && holds(thresholds);
      if (!place || !reached || !holds(ridges) || (rowWeights && !holds(rowWeights)))
        return plain.sweep(a, sweep);
      return wasm.sweep(
        ...place,
        indices.byteOffset,
        indices.length,
        x.byteOffset,
        slope.byteOffset,
        curvatures.byteOffset,
        thresholds.byteOffset,
        ridges.byteOffset,
        Number(sweep.nonnegative),
        rowWeights?.byteOffset ?? 0,
      );
    },
  };
}
