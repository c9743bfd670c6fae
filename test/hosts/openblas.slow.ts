import { expect } from 'chai';
import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { DECOMPOSITIONS } from '../../core/decompositions.js';
import { openblas } from '../../hosts/openblas/index.js';
import { createContainer, ProxflowError, robustPca, seededRandom } from '../../index.js';
import { withContext } from '../support/context.js';

const random = seededRandom(1);
const gaussian = (rows, columns) => Matrix.rand(rows, columns, { random: random.normal });
const flat = (matrix) => Float64Array.from(matrix.to1DArray());
const shaped = (values, rows, columns) =>
  Matrix.from1DArray(rows, columns, [...values.subarray(0, rows * columns)]);
const expectClose = (actual, expected) =>
  expect(Matrix.sub(actual, expected).norm()).to.be.at.most(1e-12 * (1 + expected.norm()));

describe('proxflow/openblas', () => {
  let container;
  before(async () => (container = createContainer(await openblas({ threads: 1 }))));
  const native = (work) =>
    withContext((context) => work(context.service(DECOMPOSITIONS), context.allocate), { container });

  for (const [rows, columns] of [
    [1, 1],
    [1, 6],
    [7, 1],
    [13, 5],
    [5, 13],
    [40, 40],
  ]) {
    const k = Math.min(rows, columns);
    const A = gaussian(rows, columns);

    it(`multiplies ${rows} × ${columns} matrices in every orientation`, () =>
      native(({ multiply, gram }, allocate) => {
        const [B, C] = [gaussian(columns, 3), gaussian(rows, 3)];
        for (const [transposeA, transposeB] of [
          [false, false],
          [true, false],
          [false, true],
          [true, true],
        ]) {
          const out = allocate(rows * 3);
          out.set(flat(C));
          const shape = { rows, columns: 3, inner: columns, transposeA, transposeB, alpha: 2, beta: -1 };
          multiply(out, flat(transposeA ? A.transpose() : A), flat(transposeB ? B.transpose() : B), shape);
          expectClose(shaped(out, rows, 3), A.mmul(B).mul(2).sub(C));
        }
        const out = allocate(Math.max(rows, columns) ** 2);
        gram(out, flat(A), rows, columns, 'columns');
        expectClose(shaped(out, columns, columns), A.transpose().mmul(A));
        gram(out, flat(A), rows, columns, 'rows');
        expectClose(shaped(out, rows, rows), A.mmul(A.transpose()));
      }));

    it(`decomposes a ${rows} × ${columns} matrix`, () =>
      native(({ qr, eigen, svd }, allocate) => {
        const [values, left, right, vectors] = [rows, k * rows, k * columns, rows * rows].map(allocate);
        qr(left, right, flat(A), rows, columns);
        const [Q, R] = [shaped(left, rows, k), shaped(right, k, columns)];
        expectClose(Q.mmul(R), A);
        expectClose(Q.transpose().mmul(Q), Matrix.eye(k));
        expect(R.to2DArray().every((row, i) => row.slice(0, i).every((value) => value === 0))).to.equal(true);

        const exact = new SingularValueDecomposition(A, { autoTranspose: true }).diagonal.slice(0, k);
        svd(values, { left, right }, flat(A), rows, columns);
        expectClose(shaped(values, 1, k), Matrix.rowVector(exact));
        expectClose(
          shaped(left, k, rows)
            .transpose()
            .mmul(Matrix.diag(exact))
            .mmul(shaped(right, k, columns)),
          A,
        );

        const square = A.mmul(A.transpose());
        eigen(values, vectors, flat(square), rows);
        const V = shaped(vectors, rows, rows);
        expectClose(shaped(values, 1, k), Matrix.rowVector(exact).pow(2));
        expectClose(
          V.transpose()
            .mmul(Matrix.diag([...values]))
            .mmul(V),
          square,
        );
      }));
  }

  it('refuses NaN and short arrays before native code sees them', () =>
    native(({ svd, multiply }, allocate) => {
      expect(() => svd(allocate(1), undefined, Float64Array.of(NaN), 1, 1)).to.throw(RangeError, /NaN/);
      expect(() =>
        multiply(allocate(3), allocate(4), allocate(4), { rows: 2, columns: 2, inner: 2 }),
      ).to.throw(RangeError, /too few/);
    }));

  it('gives robust PCA the answer of the built-in kernels', () => {
    const M = gaussian(60, 2)
      .mmul(gaussian(2, 40))
      .add(Matrix.rand(60, 40, { random: () => (random.uniform() < 0.05 ? 10 : 0) }));
    const [own, bound] = [undefined, container].map((chosen) =>
      robustPca({ M }, { container: chosen, tolerance: 1e-7 }).solveSync(),
    );
    expect(bound).to.include({ status: 'converged', rank: 2 });
    expect(bound.objective).to.be.closeTo(own.objective, 1e-7 * own.objective);
  });

  it('says what to install when the library is missing', async () => {
    const error = await openblas({ path: 'no-such-library.so' }).catch((caught) => caught);
    expect(error)
      .to.be.instanceOf(ProxflowError)
      .with.property('message')
      .that.includes('libopenblas0-pthread');
  });
});
