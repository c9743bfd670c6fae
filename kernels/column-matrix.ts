/** One cyclic pass of coordinate descent. All arrays but `slope` and `rowWeights` follow the order of `indices`. */
export interface CoordinateSweep {
  indices: Int32Array;
  /** The coordinates; updated in place. */
  x: Float64Array;
  /** q, the gradient of a quadratic model with respect to Ax; updated in place. */
  slope: Float64Array;
  /** hₖ = Σᵢ dᵢ aᵢⱼ² for j = indices[k]. */
  curvatures: Float64Array;
  /** wₖ, the weights of the ℓ1 term. */
  thresholds: Float64Array;
  /** rₖ, the weights of the term ½ rₖ xₖ². */
  ridges: Float64Array;
  nonnegative: boolean;
  /** d, the diagonal Hessian of the model with respect to Ax; all ones when absent. */
  rowWeights: Float64Array | undefined;
}

/**
 * A real matrix stored by columns, dense or sparse. In the calls that take `indices`, entry k of `out`
 * or `coefficients` belongs to column indices[k], and those arrays may be longer than `indices`.
 */
export interface ColumnMatrix {
  readonly rows: number;
  readonly columns: number;
  readonly storage: 'dense' | 'sparse';
  /** The number of stored entries in the given columns, or in all: the cost of a pass over them. */
  entries(indices?: Int32Array): number;
  /** out = Ax; zeros of x cost nothing. */
  multiply(out: Float64Array, x: Float64Array): void;
  /** out = Aᵀy */
  multiplyTransposed(out: Float64Array, y: Float64Array): void;
  /** outₖ = ⟨aⱼ, y⟩ */
  dotColumns(out: Float64Array, indices: Int32Array, y: Float64Array): void;
  /** out += Σ coefficientsₖ·aⱼ; zero coefficients cost nothing. */
  addColumns(out: Float64Array, indices: Int32Array, coefficients: Float64Array): void;
  /** outₖ = Σᵢ dᵢ aᵢⱼ², with d = 1 by default. */
  squaredNorms(out: Float64Array, indices: Int32Array, rowWeights?: Float64Array): void;
  /** The first k² entries of out become Sᵀ diag(d) S, both triangles, where S has the k given columns. */
  gram(out: Float64Array, indices: Int32Array, rowWeights?: Float64Array): void;
  /** out = AAᵀ, both triangles. */
  rowGram(out: Float64Array): void;
  /**
   * For each k in turn: x⁺ = shrink(hₖxₖ − ⟨aⱼ, q⟩, wₖ)/(hₖ + rₖ), cut at 0 if `nonnegative`, and 0 where
   * hₖ + rₖ = 0; then q += (x⁺ − xₖ)·d ⊙ aⱼ. Returns the largest (hₖ + rₖ)(x⁺ − xₖ)².
   */
  sweep(sweep: CoordinateSweep): number;
  /** The columns start … end − 1, sharing this matrix's storage. */
  slice(start: number, end: number): ColumnMatrix;
}
