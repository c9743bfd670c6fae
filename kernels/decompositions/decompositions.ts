import type { Workspace } from '../workspace.js';
import type { Wanted } from './band.js';
import { createEigen } from './eigen.js';
import type { Product } from './product-kernels.js';
import { createProducts } from './products.js';
import { createQr } from './qr.js';
import { createSvd } from './svd.js';

/** Singular vectors, one to a row: with k the shorter side, `left` is k × rows and `right` is k × columns. */
export interface SingularVectors {
  readonly left: Float64Array;
  readonly right: Float64Array;
}

/**
 * Dense linear algebra on flat, row-major arrays, which may be longer than their matrices. Inputs are left
 * alone, and no output may overlap one. The three decompositions work at any scale and throw a `RangeError`
 * on NaN or Infinity.
 *
 * `wanted` is called once with the finished values, and says how many leading vectors are needed; what the
 * later rows then hold is arbitrary. It must not start another decomposition.
 */
export interface Decompositions {
  /** out = alpha·op(A)·op(B) + beta·out */
  multiply: (out: Float64Array, a: Float64Array, b: Float64Array, shape: Product) => void;
  /** The inner products of the columns, AᵀA, or of the rows, AAᵀ, for half the work of `multiply`. */
  gram: (out: Float64Array, a: Float64Array, rows: number, columns: number, of: 'columns' | 'rows') => void;
  /** A = QR. With k the shorter side, Q is rows × k with orthonormal columns, whatever the rank of A. */
  qr: (q: Float64Array, r: Float64Array, a: Float64Array, rows: number, columns: number) => void;
  /** A = Σ valuesᵢ·vᵢvᵢᵀ for a symmetric n × n matrix, largest value first; vᵢ is row i of `vectors`. */
  eigen: (
    values: Float64Array,
    vectors: Float64Array | undefined,
    a: Float64Array,
    n: number,
    wanted?: Wanted,
  ) => void;
  /** A = Σ valuesᵢ·leftᵢ·rightᵢᵀ, largest value first, each right to a few roundings of the largest. */
  svd: (
    values: Float64Array,
    vectors: SingularVectors | undefined,
    a: Float64Array,
    rows: number,
    columns: number,
    wanted?: Wanted,
  ) => void;
}

/**
 * The built-in decompositions. Their scratch comes from the workspace on first use and is kept for later calls.
 *
 * @example
 * const values = new Float64Array(2);
 * createDecompositions(workspace).svd(values, undefined, Float64Array.of(1, 2, 2, 4), 2, 2); // 5, 0
 */
export function createDecompositions(workspace: Workspace): Decompositions {
  return {
    ...createProducts(workspace),
    qr: createQr(workspace),
    eigen: createEigen(workspace),
    svd: createSvd(workspace),
  };
}
