import type { ColumnMatrix, CoordinateSweep } from '../column-matrix.js';
import type { ColumnKernels } from './column-kernels.js';
import type { Scratch } from './scratch.js';

/** What a matrix keeps beside its entries. Slices share the scratch. */
export interface ColumnRecords {
  /** 0, 1 … columns − 1 */
  readonly everyColumn: Int32Array;
  readonly squaredNorms: Float64Array;
  readonly scratch: Scratch;
}

/**
 * A matrix in one memory. Vectors from elsewhere are copied in and out, which costs far less than
 * running the plain twin over the matrix.
 */
export abstract class StoredMatrix<
  Storage extends { readonly values: Float64Array; readonly rows: number },
  Kernels extends ColumnKernels<Storage>,
> implements ColumnMatrix {
  abstract readonly storage: 'dense' | 'sparse';
  readonly rows: number;
  readonly columns: number;
  readonly #resident: boolean;

  constructor(
    readonly stored: Storage,
    protected readonly kernels: Kernels,
    protected readonly records: ColumnRecords,
  ) {
    this.rows = stored.rows;
    this.columns = records.everyColumn.length;
    this.#resident = kernels.holds(stored.values);
  }

  abstract entries(indices?: Int32Array): number;
  abstract gram(out: Float64Array, indices: Int32Array, rowWeights?: Float64Array): void;
  abstract rowGram(out: Float64Array): void;
  abstract slice(start: number, end: number): ColumnMatrix;

  multiply(out: Float64Array, x: Float64Array): void {
    this.addColumns(out.fill(0, 0, this.rows), this.records.everyColumn, x);
  }

  multiplyTransposed(out: Float64Array, y: Float64Array): void {
    this.dotColumns(out, this.records.everyColumn, y);
  }

  dotColumns(out: Float64Array, indices: Int32Array, y: Float64Array): void {
    const result = this.near(out, 'by column', indices.length);
    this.kernels.dotColumns(
      this.stored,
      this.nearIndices(indices),
      result,
      this.near(y, 'by row', this.rows),
    );
    copyBack(out, result);
  }

  addColumns(out: Float64Array, indices: Int32Array, coefficients: Float64Array): void {
    const result = this.near(out, 'by row', this.rows);
    const factors = this.near(coefficients, 'by column', indices.length);
    this.kernels.addColumns(this.stored, this.nearIndices(indices), result, factors);
    copyBack(out, result);
  }

  squaredNorms(out: Float64Array, indices: Int32Array, rowWeights?: Float64Array): void {
    if (!rowWeights) {
      const { squaredNorms } = this.records;
      for (let k = 0; k < indices.length; k++) out[k] = squaredNorms[indices[k]];
      return;
    }
    const result = this.near(out, 'by column', indices.length);
    this.kernels.squaredNorms(this.stored, this.nearIndices(indices), result, this.nearWeights(rowWeights));
    copyBack(out, result);
  }

  sweep(sweep: CoordinateSweep): number {
    const count = sweep.indices.length;
    const x = this.near(sweep.x, 'by column', count);
    const slope = this.near(sweep.slope, 'by row', this.rows);
    const largest = this.kernels.sweep(this.stored, {
      indices: this.nearIndices(sweep.indices),
      x,
      slope,
      curvatures: this.near(sweep.curvatures, 'curvatures', count),
      thresholds: this.near(sweep.thresholds, 'thresholds', count),
      ridges: this.near(sweep.ridges, 'ridges', count),
      nonnegative: sweep.nonnegative,
      rowWeights: this.nearWeights(sweep.rowWeights),
    });
    copyBack(sweep.x, x);
    copyBack(sweep.slope, slope);
    return largest;
  }

  /** The array itself, or a copy of its first `length` entries that the kernels can reach. */
  protected near(array: Float64Array, buffer: string, length: number): Float64Array {
    if (!this.#resident || this.kernels.holds(array)) return array;
    const copy = this.records.scratch.numbers(buffer, length);
    copy.set(array.subarray(0, length));
    return copy;
  }

  protected nearWeights(rowWeights: Float64Array | undefined): Float64Array | undefined {
    return rowWeights && this.near(rowWeights, 'row weights', this.rows);
  }

  protected nearIndices(indices: Int32Array): Int32Array {
    if (!this.#resident || this.kernels.holds(indices)) return indices;
    const copy = this.records.scratch.indices('indices', indices.length);
    copy.set(indices);
    return copy;
  }

  protected slicedRecords(start: number, end: number): ColumnRecords {
    const { everyColumn, squaredNorms, scratch } = this.records;
    return {
      everyColumn: everyColumn.subarray(0, end - start),
      squaredNorms: squaredNorms.subarray(start, end),
      scratch,
    };
  }
}

function copyBack(out: Float64Array, result: Float64Array): void {
  if (result !== out) out.set(result);
}
