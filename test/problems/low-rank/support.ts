import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { lowRankPlusSparse, seededRandom } from '../../../bench/reproduce/instances.js';

export const planted = (rows, columns, rank, share, size = 10) =>
  lowRankPlusSparse(seededRandom(1), {
    rows,
    columns,
    rank,
    outliers: Math.round(share * rows * columns),
    draw: (random) => size * (2 * random.uniform() - 1),
  });

export function randomMask({ data, shape }, share) {
  const random = seededRandom(2);
  return { data: Float64Array.from(data, () => Number(random.uniform() < share)), shape };
}

export const singularValues = (data, [rows]) =>
  new SingularValueDecomposition(Matrix.from1DArray(rows, data.length / rows, Array.from(data)), {
    autoTranspose: true,
  }).diagonal;

export const sumAbs = (values) => values.reduce((sum, value) => sum + Math.abs(value), 0);

export const times = (factor, array) => ({ ...array, data: array.data.map((value) => factor * value) });
