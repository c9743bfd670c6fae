import type { Context } from '../../../core/contracts/context.js';
import { DECOMPOSITIONS } from '../../../core/decompositions.js';
import type { Decompositions } from '../../../kernels/decompositions/decompositions.js';
import type { MatrixLayout } from '../matrix-layout.js';

/** Whether sums of squares of a matrix with this largest entry stay far from overflow and underflow. */
export const canSquare = (largest: number): boolean => largest === 0 || (largest > 1e-100 && largest < 1e100);

/** Multiplies a row of a matrix, whose rows have `length` entries. */
export function scaleRow(matrix: Float64Array, length: number, row: number, factor: number): void {
  for (let i = row * length; i < (row + 1) * length; i++) matrix[i] *= factor;
}

/**
 * The scratch that the methods of thresholding share, and their products with X. These read a wide X as its
 * transpose, so that the methods are written for long × short matrices alone.
 */
export class Factors {
  readonly dense: Decompositions;
  /** Room for all the singular vectors of the long side. */
  readonly longVectors: Float64Array;
  readonly shortVectors: Float64Array;
  /** Short × short. */
  readonly square: Float64Array;

  constructor(
    context: Context,
    readonly layout: MatrixLayout,
  ) {
    const { long, short } = layout;
    this.dense = context.service(DECOMPOSITIONS);
    [this.longVectors, this.shortVectors, this.square] = [long, short, short].map((length) =>
      context.workspace.allocate(length * short, { zeroed: false }),
    );
  }

  /** square = XᵀX */
  gram(x: Float64Array): Float64Array {
    const { rows, columns, wide } = this.layout;
    this.dense.gram(this.square, x, rows, columns, wide ? 'rows' : 'columns');
    return this.square;
  }

  /** out = XV, where V has `count` columns, or is stored as that many rows with `transposeB`. */
  toLong(out: Float64Array, x: Float64Array, v: Float64Array, count: number, transposeB = false): void {
    const { long, short, wide } = this.layout;
    this.dense.multiply(out, x, v, {
      rows: long,
      columns: count,
      inner: short,
      transposeA: wide,
      transposeB,
    });
  }

  /** out = XᵀU, where U has `count` columns. */
  toShort(out: Float64Array, x: Float64Array, u: Float64Array, count: number): void {
    const { long, short, wide } = this.layout;
    this.dense.multiply(out, x, u, { rows: short, columns: count, inner: long, transposeA: !wide });
  }

  /** out = Σ uᵢvᵢᵀ over the `count` columns of `longVectors` and rows of `shortVectors`, laid out as X is. */
  expand(out: Float64Array, count: number): void {
    const { rows, columns, wide } = this.layout;
    const { longVectors: u, shortVectors: v } = this;
    const shape = { rows, columns, inner: count, transposeA: wide, transposeB: wide };
    this.dense.multiply(out, wide ? v : u, wide ? u : v, shape);
  }
}
