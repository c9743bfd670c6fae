import type { ColumnMatrix } from '../../kernels/column-matrix.js';
import type { ArrayInput, Space, SparseMatrix } from './arrays.js';
import type { Spec } from './plugin.js';

/** A unitary transform along every axis but colour: the DFT, the DCT-II or Sylvester's Walsh-Hadamard. */
export type Basis = 'fourier' | 'cosine' | 'hadamard';

/** What is known about an operator A. The library relies on each claim, and `checkOperator` tests it. */
export interface OperatorProperties {
  /** An upper bound on ‖A‖₂ close enough to set steps by. Without it the norm is estimated. */
  readonly norm?: number;
  /** A = c·I. */
  readonly identity?: number;
  /** A*A = c·I; c = 1 for orthonormal columns. */
  readonly orthogonalColumns?: number;
  /** AA* = c·I; c = 1 for orthonormal rows. */
  readonly orthogonalRows?: number;
  /** A*A = U* diag(eigenvalues) U for the transform U of the domain, with one eigenvalue for each entry. */
  readonly normal?: { readonly basis: Basis | 'identity'; readonly eigenvalues: () => Float64Array };
  /** A is this transform U itself, or U* when `inverse`. */
  readonly transform?: { readonly basis: Basis; readonly inverse: boolean };
  /** A is the forward-difference gradient with these edges; its range has the direction as the first axis. */
  readonly gradient?: 'edge' | 'periodic';
}

/**
 * A linear map. It holds no state but scratch memory. Both calls overwrite all of `out`, which is never
 * their input. The adjoint is taken in the real inner product of the flat arrays.
 */
export interface Operator {
  readonly domain: Space;
  readonly range: Space;
  readonly properties?: OperatorProperties;
  /** The stored matrix of a real, explicit operator. */
  readonly matrix?: ColumnMatrix;
  /** The operators that stand side by side in this one, with their inputs end to end. */
  readonly parts?: readonly Operator[];
  /** Present when each worker holds only some of the columns or rows, and the products sum over workers. */
  readonly shard?: Shard;
  /** The operator of which this one is the adjoint. */
  readonly adjointOf?: Operator;
  readonly apply: (out: Float64Array, x: Float64Array) => void;
  readonly adjoint: (out: Float64Array, y: Float64Array) => void;
}

/** One worker's part of a matrix. */
export interface Shard {
  readonly axis: 'columns' | 'rows';
  readonly local: Operator;
  /** Worker r holds the columns or rows from bounds[r] up to bounds[r + 1]. */
  readonly bounds: readonly number[];
}

/** An operator given by its two products. `shape` is [rows, columns]. */
export interface MatrixFreeOperator {
  readonly shape: readonly number[];
  readonly complex?: boolean;
  readonly properties?: OperatorProperties;
  readonly apply: (out: Float64Array, x: Float64Array) => unknown;
  readonly adjoint: (out: Float64Array, y: Float64Array) => unknown;
}

/** Anything that may stand where an operator is wanted. */
export type OperatorInput = ArrayInput | SparseMatrix | MatrixFreeOperator | Operator | Spec;
