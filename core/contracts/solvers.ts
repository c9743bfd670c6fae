import type { Space } from './arrays.js';
import type { Operator } from './operator.js';
import type { Term } from './term.js';

/** The matrices (shift·I + Σ weightsᵢ·Mᵢ), where Mᵢ is Aᵢ*Aᵢ, or Aᵢ itself when it is `symmetric`. */
export interface LinearSystem {
  readonly space: Space;
  readonly parts: readonly { readonly operator: Operator; readonly symmetric?: boolean }[];
}

export interface LinearSolver {
  /** The relative residual of an iterative solver; absent for a direct one. */
  readonly tolerance?: number;
  /**
   * Solves (shift·I + Σ weightsᵢ·Mᵢ) out = rhs, with weights and shift ≥ 0. `out` may be `rhs`. A singular
   * but consistent system gets one of its solutions. Factorisations are kept while the numbers stay the same.
   */
  readonly solve: (out: Float64Array, rhs: Float64Array, weights: readonly number[], shift: number) => void;
}

/** A smooth, strongly convex function for an inner solver. It may change between calls of `start`. */
export interface InnerProblem {
  readonly space: Space;
  /** Absent for a monotone equation, where `gradient` is the operator whose zero is wanted. */
  readonly value?: (x: Float64Array) => number;
  readonly gradient: (out: Float64Array, x: Float64Array) => void;
  /** The product with the Hessian; present exactly when the function is quadratic. */
  readonly hessianProduct?: (out: Float64Array, direction: Float64Array) => void;
  /** Bounds on the curvature; `largest` is `Infinity` when unknown. */
  readonly curvature: () => { smallest: number; largest: number };
}

/** A solver that is advanced one step at a time, so that its caller decides when it has done enough. */
export interface InnerSolver {
  /** Begins at `x`, and writes the gradient there. */
  readonly start: (x: Float64Array, gradient: Float64Array) => void;
  /** Improves `x` in place, and keeps `gradient` up to date. */
  readonly advance: (x: Float64Array, gradient: Float64Array) => void;
}

/** One block of a problem: its function, and its operator in the constraint. */
export interface Block {
  readonly fn: Term;
  readonly operator: Operator;
  readonly set?: Term;
  /** For a stacked operator: A*A = Σ weight·B*B, which a linear solver can do more with. */
  readonly parts?: readonly { readonly operator: Operator; readonly weight: number }[];
}

/** min f(u) + ⟨pull, Au⟩ + ⟨slope, u⟩ + (penalty/2)‖A(u − x)‖² + (damping/2)‖u − centre‖² */
export interface BlockStep {
  x: Float64Array;
  pull: Float64Array;
  slope: Float64Array | undefined;
  penalty: number;
  damping: number;
  centre: Float64Array;
}

/** Solves a block's step, exactly or with penalty·A*A replaced by a matrix W that is easier to invert. */
export interface BlockSolver {
  /** W = penalty·A*A, up to a summable error. */
  readonly exact: boolean;
  /** Writes the new block; `out` is none of the step's arrays. An asynchronous prox makes it a promise. */
  readonly solve: (out: Float64Array, step: BlockStep) => unknown;
  /** The w of a solver with W = w·I. */
  readonly stiffness?: (penalty: number) => number;
  /** Whether convergence is proven as the last of two blocks, with this penalty and dual step factor. */
  readonly proven?: (penalty: number, dualFactor: number) => boolean;
}
