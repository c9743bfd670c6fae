import { Matrix, QrDecomposition } from 'ml-matrix';
import { seededRandom } from '../../../core/random.js';

export function gaussian(rows, columns, seed = 1) {
  const random = seededRandom(seed);
  return Matrix.random(rows, columns, { random: () => random.normal() });
}

export const orthonormal = (rows, columns, seed) =>
  new QrDecomposition(gaussian(rows, columns, seed)).orthogonalMatrix;

/** A matrix with these singular values; one seed gives the same singular vectors for any values. */
export const withSingularValues = (rows, columns, values, seed = 1) =>
  orthonormal(rows, values.length, seed)
    .mulRowVector(values)
    .mmul(orthonormal(columns, values.length, seed + 100).transpose());

export const matrixOf = (data, rows, columns) =>
  Matrix.from1DArray(rows, columns, data.slice(0, rows * columns));

/** A copy in the memory of a workspace or a context, off the 16-byte grid. */
export function resident(memory, matrix) {
  const array = memory.allocate(matrix.size + 1).subarray(1);
  array.set(matrix.to1DArray());
  return array;
}

/** The largest difference between entries; NaN if there is one. */
export const distance = (first, second) =>
  Matrix.sub(first, second)
    .to1DArray()
    .reduce((largest, entry) => Math.max(largest, Math.abs(entry)), 0);
