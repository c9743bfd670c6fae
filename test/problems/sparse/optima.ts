// Optima that owe nothing to the library: planted by their optimality conditions, or found by the simplex method.
import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { gaussianMatrix, gaussianVector, norm, seededRandom } from '../../../bench/reproduce/instances.js';
import { expect } from 'chai';
import { adjointTimes, dot, plus, rowsOf, times, zeros } from '../../algorithms/by-hand.js';

/**
 * A Gaussian A whose columns are scaled, group by group, so that A*y is a subgradient of Σ‖x_g‖ at x. Then x solves
 * basis pursuit for b = Ax + σy/‖y‖, and the (group) lasso for b = Ax + λy. The entries of y add up to 0.
 */
export function planted({ rows = 20, columns = 48, active = 4, width = 1, seed = 1 } = {}) {
  const random = seededRandom(seed);
  const A = gaussianMatrix(random, rows, columns);
  const drawn = gaussianVector(random, rows);
  const y = drawn.map((value) => value - drawn.reduce((sum, entry) => sum + entry) / rows);
  const slopes = adjointTimes(A, y);
  const lengths = Array.from({ length: columns / width }, (_, g) =>
    norm(slopes.slice(g * width, (g + 1) * width)),
  );
  const cut = lengths.toSorted((p, q) => q - p)[active - 1];
  const sizes = lengths.map((length) => (length >= cut ? 1 + random.uniform() : 0));
  const groupOf = (j) => Math.floor((j % columns) / width);
  A.data.forEach(
    (value, i) => (A.data[i] = value / (sizes[groupOf(i)] > 0 ? lengths[groupOf(i)] : 1.3 * cut)),
  );
  const x = slopes.map((slope, j) => (sizes[groupOf(j)] * slope) / lengths[groupOf(j)]);
  const penalty = sizes.reduce((sum, size) => sum + size);
  return {
    x,
    penalty,
    constrained: (sigma) => ({ A, b: plus(times(A, x), sigma / norm(y), y), sigma }),
    penalised: (lambda) => ({ A, b: plus(times(A, x), lambda, y), lambda }),
    penalisedOptimum: (lambda) => (lambda ** 2 * dot(y, y)) / 2 + lambda * penalty,
  };
}

export function expectOptimal({ status, objective }, optimum, label = undefined) {
  expect(status, label).to.equal('converged');
  expect(objective, label).to.be.closeTo(optimum, 1.01e-6 * optimum);
}

/** ‖Ax − b‖ at the least-squares solution. */
export function leastMisfit({ A, b }) {
  const matrix = new Matrix(rowsOf(A));
  const target = Matrix.columnVector([...b]);
  return matrix
    .mmul(new SingularValueDecomposition(matrix, { autoTranspose: true }).solve(target))
    .sub(target)
    .norm();
}

/** min ⟨cost, z⟩ over z ≥ 0 with ⟨row, z⟩ = the row's last entry, by the two-phase simplex method. */
function linearProgram(cost, equations) {
  const size = cost.length;
  const rows = equations.map((row) => Float64Array.from(row, (value) => (row[size] < 0 ? -value : value)));
  const prices = Float64Array.of(...cost, 0);
  const shortfall = rows.reduce((sum, row) => plus(sum, -1, row), zeros(size + 1));
  for (const guide of [shortfall, prices]) {
    for (let pivots = 0; ; pivots++) {
      expect(pivots).to.be.below(50 * size);
      const entering = guide.indexOf(Math.min(...guide.subarray(0, size)));
      if (guide[entering] > -1e-9) break;
      const ratio = (row) => (row[entering] > 1e-7 ? (row[size] + 1e-13) / row[entering] : Infinity);
      const leaving = rows.reduce((best, row) => (ratio(row) < ratio(best) ? row : best));
      const pivot = leaving[entering];
      for (let j = 0; j <= size; j++) leaving[j] /= pivot;
      for (const row of [...rows, prices, shortfall]) {
        const factor = row[entering];
        if (row !== leaving && factor !== 0) for (let j = 0; j <= size; j++) row[j] -= factor * leaving[j];
      }
    }
    expect(shortfall[size]).to.be.closeTo(0, 1e-7);
  }
  return -prices[size];
}

const bothSigns = (row) => [...row, ...row.map((value) => -value)];
const unit = (length, index) => zeros(length).fill(1, index, index + 1);

/** min weight·‖x‖₁ + ‖Kx‖₁ subject to Ax = b, for K given by its rows. */
export function leastL1({ A, b }, K = [], weight = 1) {
  const cost = [...zeros(2 * A.shape[1]).fill(weight), ...zeros(2 * K.length).fill(1)];
  return linearProgram(cost, [
    ...rowsOf(A).map((row, i) => [...bothSigns(row), ...zeros(2 * K.length), b[i]]),
    ...K.map((row, i) => [...bothSigns(row), ...bothSigns(unit(K.length, i)), 0]),
  ]);
}

/** The optimal value of the Dantzig selector. The penalised form makes the bound a variable. */
export function dantzigOptimum({ A, b, lambda, penalised = false }) {
  const size = A.shape[1];
  const correlations = adjointTimes(A, b);
  const equations = [1, -1].flatMap((sign, side) =>
    Array.from({ length: size }, (_, j) => [
      ...bothSigns(adjointTimes(A, times(A, unit(size, j))).map((value) => sign * value)),
      ...unit(2 * size, side * size + j),
      penalised ? -1 : 0,
      sign * correlations[j] + (penalised ? 0 : lambda),
    ]),
  );
  return linearProgram([...zeros(2 * size).fill(penalised ? lambda : 1), ...zeros(2 * size), 1], equations);
}

/** The rows of the orthonormal DCT-II. */
export const cosineRows = (size) =>
  Array.from({ length: size }, (_, k) =>
    zeros(size).map(
      (_, j) => Math.sqrt((k === 0 ? 1 : 2) / size) * Math.cos((Math.PI * k * (j + 0.5)) / size),
    ),
  );

export const differenceRows = (size) =>
  Array.from({ length: size - 1 }, (_, i) => plus(unit(size, i + 1), -1, unit(size, i)));

/** A·[I; DCT]ᵀ/√2 */
export function throughFrame(A) {
  const [rows, size] = A.shape;
  const cosines = cosineRows(size);
  const entries = rowsOf(A).flatMap((row) => [...row, ...cosines.map((cosine) => dot(cosine, row))]);
  return { data: Float64Array.from(entries, (value) => Math.SQRT1_2 * value), shape: [rows, 2 * size] };
}

/** [I; DCT]/√2, as the library takes it. */
export const FRAME = {
  use: 'scaled',
  factor: Math.SQRT1_2,
  operator: { use: 'vstack', operators: ['identity', 'dct'] },
};

export const frameOptima = ({ A, b }) => ({
  analysis: Math.SQRT1_2 * leastL1({ A, b }, cosineRows(A.shape[1])),
  synthesis: leastL1({ A: throughFrame(A), b }),
});
