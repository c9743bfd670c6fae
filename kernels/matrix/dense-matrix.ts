import type { DenseKernels, DenseStorage } from './dense-kernels.js';
import { addRowGram, fillSymmetric } from './gram.js';
import { StoredMatrix } from './stored-matrix.js';

/** A column-major matrix in one array. */
export class DenseMatrix extends StoredMatrix<DenseStorage, DenseKernels> {
  readonly storage = 'dense';

  entries(indices?: Int32Array): number {
    return this.rows * (indices?.length ?? this.columns);
  }

  gram(out: Float64Array, indices: Int32Array, rowWeights?: Float64Array): void {
    fillSymmetric(out, indices.length, () =>
      this.kernels.addGram(this.stored, this.nearIndices(indices), out, this.nearWeights(rowWeights)),
    );
  }

  rowGram(out: Float64Array): void {
    fillSymmetric(out, this.rows, () => addRowGram(out, this.stored, this.records.scratch));
  }

  slice(start: number, end: number): DenseMatrix {
    const { values, rows } = this.stored;
    const stored = { values: values.subarray(start * rows, end * rows), rows };
    return new DenseMatrix(stored, this.kernels, this.slicedRecords(start, end));
  }
}
