import type { Space } from '../../core/contracts/arrays.js';
import type { Context } from '../../core/contracts/context.js';
import { option } from '../../core/schema.js';
import { entryCount, spaceOf, spaceText } from '../../core/space.js';

/** What may be put down to rounding, relative to the size of a matrix, when testing whether it lies in a set. */
export const ROUNDING = 1e-9;

export const shapeOption = option
  .shape()
  .optional()
  .describe('[rows, columns], to read a flat variable as a matrix');

/**
 * A variable seen as a real matrix. A complex one is embedded in a real matrix of twice the rows and columns,
 * in which each entry a + ib is the block [[a, b], [−b, a]], and each singular value or eigenvalue comes twice.
 */
export class MatrixLayout {
  readonly space: Space;
  /** As the user sees it. */
  readonly shape: readonly number[];
  /** The number of singular values. */
  readonly count: number;
  /** How often the real matrix has each of them. */
  readonly copies: number;
  /** The sides of the real matrix. */
  readonly rows: number;
  readonly columns: number;
  readonly long: number;
  readonly short: number;
  readonly wide: boolean;
  readonly #embedded: Float64Array | undefined;

  constructor(context: Context, shape: readonly number[] | undefined) {
    this.space = shape ? (context.knownSpace ?? spaceOf(shape)) : context.space;
    this.shape = shape ?? this.space.shape;
    if (this.shape.length !== 2) {
      throw context.invalid(
        `works on a matrix, but the shape is [${this.shape.join(', ')}]. Give the option shape: [rows, columns].`,
      );
    }
    const [rows, columns] = this.shape;
    if (rows * columns !== entryCount(this.space)) {
      throw context.invalid(
        `the shape ${rows} × ${columns} does not fit a variable of ${spaceText(this.space)} entries.`,
      );
    }
    this.count = Math.min(rows, columns);
    this.copies = this.space.complex ? 2 : 1;
    this.rows = this.copies * rows;
    this.columns = this.copies * columns;
    this.long = Math.max(this.rows, this.columns);
    this.short = Math.min(this.rows, this.columns);
    this.wide = rows < columns;
    this.#embedded = this.space.complex ? context.allocate(this.rows * this.columns) : undefined;
  }

  /** The real matrix of x, valid until the next call. */
  embed(x: Float64Array): Float64Array {
    const { columns } = this;
    const real = this.#embedded;
    if (!real) return x;
    for (let row = 0; row < x.length; row += columns) {
      for (let from = row, to = 2 * row; from < row + columns; from += 2, to += 2) {
        real[to] = real[to + columns + 1] = x[from];
        real[to + 1] = x[from + 1];
        real[to + columns] = -x[from + 1];
      }
    }
    return real;
  }

  /** The reverse of `embed`. It averages the two copies of each number, which projects on the embedded matrices. */
  extract(out: Float64Array, real: Float64Array): void {
    const { columns } = this;
    if (!this.#embedded) {
      if (out !== real) out.set(real);
      return;
    }
    for (let row = 0; row < out.length; row += columns) {
      for (let to = row, from = 2 * row; to < row + columns; to += 2, from += 2) {
        out[to] = (real[from] + real[from + columns + 1]) / 2;
        out[to + 1] = (real[from + 1] - real[from + columns]) / 2;
      }
    }
  }

  /** Takes one of each from the values of the real matrix. */
  distinct(out: Float64Array, values: Float64Array): Float64Array {
    for (let i = 0; i < this.count; i++) out[i] = values[i * this.copies];
    return out;
  }

  /** The reverse of `distinct`. */
  repeated(out: Float64Array, values: Float64Array): void {
    for (let i = 0; i < this.short; i++) out[i] = values[Math.floor(i / this.copies)];
  }
}
