import { fillSymmetric } from './gram.js';
import type { SparseKernels, SparseStorage } from './sparse-kernels.js';
import { StoredMatrix } from './stored-matrix.js';

/** A sparse matrix by compressed columns. */
export class CompressedColumnMatrix extends StoredMatrix<SparseStorage, SparseKernels> {
  readonly storage = 'sparse';

  entries(indices?: Int32Array): number {
    const { starts } = this.stored;
    if (!indices) return starts[this.columns] - starts[0];
    let count = 0;
    for (let k = 0; k < indices.length; k++) count += starts[indices[k] + 1] - starts[indices[k]];
    return count;
  }

  /** Summed row by row, so that only pairs of entries that meet cost anything. */
  gram(out: Float64Array, indices: Int32Array, rowWeights?: Float64Array): void {
    fillSymmetric(out, indices.length, () =>
      this.kernels.addOuterProducts(this.#transposed(indices), out, this.nearWeights(rowWeights)),
    );
  }

  rowGram(out: Float64Array): void {
    fillSymmetric(out, this.rows, () => this.kernels.addOuterProducts(this.stored, out));
  }

  slice(start: number, end: number): CompressedColumnMatrix {
    const stored = { ...this.stored, starts: this.stored.starts.subarray(start, end + 1) };
    return new CompressedColumnMatrix(stored, this.kernels, this.slicedRecords(start, end));
  }

  /** The transpose of the given columns, in scratch memory. */
  #transposed(indices: Int32Array): SparseStorage {
    const { values, rowOf, starts, rows } = this.stored;
    const { scratch } = this.records;
    const count = this.entries(indices);
    const rowStarts = scratch.indices('transposed starts', rows + 1).fill(0);
    const columnOf = scratch.indices('transposed rows', count);
    const rowValues = scratch.numbers('transposed values', count);
    for (const j of indices) for (let p = starts[j]; p < starts[j + 1]; p++) rowStarts[rowOf[p]]++;
    for (let i = 0; i < rows; i++) rowStarts[i + 1] += rowStarts[i];
    // Filling each row from its end leaves its start behind.
    for (let k = indices.length - 1; k >= 0; k--) {
      for (let p = starts[indices[k]], end = starts[indices[k] + 1]; p < end; p++) {
        const place = --rowStarts[rowOf[p]];
        columnOf[place] = k;
        rowValues[place] = values[p];
      }
    }
    return { values: rowValues, rowOf: columnOf, starts: rowStarts, rows: indices.length };
  }
}
