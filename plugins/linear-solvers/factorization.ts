import type { Context } from '../../core/contracts/context.js';
import { choleskyKernels, type CholeskyKernels } from '../../kernels/matrix/cholesky.js';

/** The shares of itself by which the diagonal is raised, in turn, until a singular matrix can be factored. */
const BOOSTS = [0, 1e-12, 1e-10, 1e-8];

/**
 * The Cholesky factor of ridge·I + Σ sharesᵢ·Gᵢ for the numbers last asked for. It depends on those numbers
 * alone, so it is a cache and no part of the run's state.
 */
export class Factorization {
  /** Whether the diagonal was raised, so that solutions need refining. */
  boosted = false;
  readonly #kernels: CholeskyKernels;
  readonly #factor: Float64Array;
  /** The ridge and the shares. */
  #numbers: number[] = [];

  constructor(
    private readonly grams: readonly Float64Array[],
    private readonly order: number,
    private readonly context: Context,
  ) {
    this.#kernels = context.workspace.load(choleskyKernels);
    this.#factor = context.allocate(order * order);
  }

  /** Factors the matrix unless it is the last one. */
  update(shares: readonly number[], ridge: number): void {
    const numbers = [ridge, ...shares];
    if (numbers.every((value, k) => value === this.#numbers[k])) return;
    this.#numbers = [];
    for (const share of BOOSTS) {
      this.#assemble(shares, ridge, share);
      if (!this.#kernels.factor(this.#factor, this.order)) continue;
      this.boosted = share > 0;
      this.#numbers = numbers;
      return;
    }
    throw this.context.invalid(
      'the system is not positive semidefinite. Check that a symmetric matrix has no negative eigenvalue, ' +
        'that each adjoint is right, and that all values are finite.',
    );
  }

  /** Solves in place. */
  solve(b: Float64Array): void {
    this.#kernels.solve(this.#factor, this.order, b);
  }

  #assemble(shares: readonly number[], ridge: number, boost: number): void {
    const matrix = this.#factor.fill(0);
    this.grams.forEach((gram, k) => this.context.vector.combine(matrix, 1, matrix, shares[k], gram));
    let largest = 0;
    for (let p = 0; p < matrix.length; p += this.order + 1) largest = Math.max(largest, (matrix[p] += ridge));
    if (boost === 0) return;
    // A zero on the diagonal means a zero row, which any positive pivot serves.
    for (let p = 0; p < matrix.length; p += this.order + 1)
      matrix[p] = matrix[p] * (1 + boost) || largest || 1;
  }
}
