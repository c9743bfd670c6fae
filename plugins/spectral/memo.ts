import type { Context } from '../../core/contracts/context.js';

const FEW_ROUNDINGS = 4 * Number.EPSILON;

/**
 * One matrix and values that grow in proportion to it, such as its singular values. It recognises positive
 * multiples of the matrix by their contents, so a caller may change or reuse its arrays freely.
 */
export class Memo {
  readonly matrix: Float64Array;
  readonly #values: Float64Array;
  #filled = false;

  constructor(context: Context, size: number, count: number) {
    this.matrix = context.workspace.allocate(size, { zeroed: false });
    this.#values = context.allocate(count);
  }

  /** `matrix` may be this memo's own array, written in place. */
  remember(matrix: Float64Array, values: Float64Array): void {
    if (matrix !== this.matrix) this.matrix.set(matrix);
    this.#values.set(values);
    this.#filled = true;
  }

  /** Writes the values of x and returns true, if x is a multiple of the matrix. */
  recall(values: Float64Array, x: Float64Array): boolean {
    if (!this.#filled) return false;
    const { matrix } = this;
    let first = 0;
    while (first < x.length && matrix[first] === 0 && x[first] === 0) first++;
    const factor = first < x.length ? x[first] / matrix[first] : 1;
    if (!(factor > 0 && factor < Infinity)) return false;
    for (let i = first; i < x.length; i++) {
      const expected = factor * matrix[i];
      if (x[i] !== expected && !(Math.abs(x[i] / expected - 1) <= FEW_ROUNDINGS)) return false;
    }
    for (let i = 0; i < values.length; i++) values[i] = factor * this.#values[i];
    return true;
  }
}
