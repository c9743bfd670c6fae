import { expect } from 'chai';
import { Matrix } from 'ml-matrix';
import { seededRandom } from '../../../core/random.js';
import { rowsSource, stridedSource } from '../../../kernels/matrix/dense-source.js';
import { loadDense } from '../../../kernels/matrix/load-dense.js';
import { loadSparse } from '../../../kernels/matrix/load-sparse.js';
import { PanelledMatrix } from '../../../kernels/matrix/panelled-matrix.js';
import { AllocationError } from '../../../kernels/workspace.js';
import {
  coordinatesOf,
  expectNear,
  randomMatrix,
  randomVector,
  resident,
  times,
  withWorkspace,
} from './reference.js';

const loaders = {
  dense: (workspace, A) => loadDense(workspace, rowsSource(A.to2DArray())),
  panelled: (workspace, A) =>
    loadDense(workspace, rowsSource(A.to2DArray()), { panelBytes: 8 * A.rows * Math.floor(A.columns / 3) }),
  sparse(workspace, A) {
    const { data, row, col } = coordinatesOf(A);
    return loadSparse(workspace, { rows: A.rows, columns: A.columns, data, rowOf: row, columnOf: col });
  },
};
// The last two cross the blocks of the Gram kernels.
const shapes = [
  [1, 1],
  [1, 6],
  [7, 1],
  [2, 3],
  [8, 8],
  [11, 13],
  [19, 6],
  [515, 7],
  [5, 301],
];

/** Runs a check at every shape, with vectors inside and outside the workspace, on whole matrices and slices. */
function everyCase(backend, load, check) {
  const random = seededRandom(1);
  for (const [rows, columns] of shapes) {
    withWorkspace(backend, (workspace) => {
      const whole = randomMatrix(random, rows, columns, rows * columns > 6 ? 0.6 : 1);
      if (columns > 5) whole.mulColumn(2, 0);
      const stored = load(workspace, whole);
      const cases = [
        [whole, stored, (values) => resident(workspace, values)],
        [whole, stored, (values) => Float64Array.from(values)],
      ];
      if (columns > 2)
        cases.push([whole.subMatrix(0, rows - 1, 1, columns - 2), stored.slice(1, columns - 1), cases[0][2]]);
      for (const [A, matrix, place] of cases) {
        const chosen = [...Array(A.columns).keys()]
          .filter((j) => j === 0 || random.uniform() < 0.7)
          .reverse();
        const indices =
          place === cases[0][2] ? workspace.allocateIndices(chosen.length) : new Int32Array(chosen.length);
        indices.set(chosen);
        const vector = (length) => place(randomVector(random, length));
        check({
          A,
          S: A.subMatrixColumn(chosen),
          matrix,
          indices,
          vector,
          blank: (length) => vector(length).fill(NaN),
        });
      }
    });
  }
}

for (const backend of ['simd', 'plain']) {
  for (const [storage, load] of Object.entries(loaders)) {
    describe(`a ${storage} column matrix (${backend})`, () => {
      it('multiplies as ml-matrix does', () =>
        everyCase(backend, load, ({ A, matrix, vector, blank }) => {
          const [x, y, Ax, Aty] = [vector(A.columns), vector(A.rows), blank(A.rows), blank(A.columns)];
          for (let j = 1; j < x.length; j += 3) x[j] = 0;
          matrix.multiply(Ax, x);
          matrix.multiplyTransposed(Aty, y);
          expectNear(Ax, times(A, x));
          expectNear(Aty, times(A.transpose(), y));
        }));

      it('works on chosen columns and leaves the rest of a longer array alone', () =>
        everyCase(backend, load, ({ S, matrix, indices, vector, blank }) => {
          const [y, dots, coefficients] = [vector(S.rows), blank(S.columns + 1), vector(S.columns + 1)];
          matrix.dotColumns(dots, indices, y);
          expectNear(dots.subarray(0, -1), times(S.transpose(), y));
          expect(dots.at(-1)).to.deep.equal(NaN);
          const sum = times(S, coefficients.subarray(0, -1)).map((value, i) => value + y[i]);
          matrix.addColumns(y, indices, coefficients);
          expectNear(y, sum);
          const stored = S.to1DArray().filter((value) => storage !== 'sparse' || value !== 0);
          expect(matrix.entries(indices)).to.equal(stored.length);
        }));

      it('makes Gram matrices and squared norms', () =>
        everyCase(backend, load, ({ A, S, matrix, indices, vector, blank }) => {
          for (const weights of [undefined, vector(A.rows)]) {
            const expected = S.transpose().mmul(weights ? S.clone().mulColumnVector([...weights]) : S);
            const [gram, norms] = [blank(S.columns ** 2 + 1), blank(S.columns)];
            matrix.gram(gram, indices, weights);
            matrix.squaredNorms(norms, indices, weights);
            expectNear(gram.subarray(0, -1), expected.to1DArray());
            expect(gram.at(-1)).to.deep.equal(NaN);
            expectNear(norms, expected.diag());
          }
          if (A.rows > 100) return;
          const rowGram = blank(A.rows ** 2);
          matrix.rowGram(rowGram);
          expectNear(rowGram, A.mmul(A.transpose()).to1DArray());
        }));

      it('sweeps by the documented formula', () =>
        everyCase(backend, load, ({ S, matrix, indices, vector }) => {
          const positive = (length) => {
            const values = vector(length);
            values.set(values.map(Math.abs));
            return values;
          };
          for (const [nonnegative, rowWeights] of [
            [false, undefined],
            [true, positive(S.rows)],
          ]) {
            const [x, slope, curvatures] = [vector(S.columns), vector(S.rows), vector(S.columns)];
            const [thresholds, ridges] = [positive(S.columns), positive(S.columns).fill(0, 1)];
            matrix.squaredNorms(curvatures, indices, rowWeights);
            let [q, largest] = [[...slope], 0];
            const expected = x.map((old, k) => {
              const [a, total] = [S.getColumn(k), curvatures[k] + ridges[k]];
              const pull = curvatures[k] * old - times(new Matrix([a]), q)[0];
              const free =
                total > 0 ? (Math.sign(pull) * Math.max(Math.abs(pull) - thresholds[k], 0)) / total : 0;
              const next = nonnegative ? Math.max(free, 0) : free;
              q = q.map((value, i) => value + (next - old) * a[i] * (rowWeights?.[i] ?? 1));
              largest = Math.max(largest, total * (next - old) ** 2);
              return next;
            });
            const sweep = { indices, x, slope, curvatures, thresholds, ridges, nonnegative, rowWeights };
            expectNear([matrix.sweep(sweep)], [largest], 1e-9);
            expectNear(x, expected, 1e-9);
            expectNear(slope, q, 1e-9);
            slope.fill(NaN);
            if (S.norm() > 0) expect(matrix.sweep(sweep)).to.deep.equal(NaN);
          }
        }));
    });
  }
}

describe('loading a dense matrix', () => {
  it('uses panels when one memory may not hold it, and finds a bad entry in a later one', () =>
    withWorkspace('simd', (workspace) => {
      const A = Matrix.ones(4, 9);
      expect(loaders.panelled(workspace, A)).to.be.instanceOf(PanelledMatrix);
      expect(() => loaders.panelled(workspace, A.set(3, 7, -Infinity))).to.throw(
        '-Infinity at row 3, column 7',
      );
    }));

  it('refuses one too big for memory before allocating', () =>
    withWorkspace('simd', (workspace) => {
      const free = workspace.freeBytes;
      expect(() => loadDense(workspace, stridedSource([1], [1e6, 1e6], [0, 0]))).to.throw(AllocationError);
      expect(workspace.freeBytes).to.equal(free);
    }));
});
