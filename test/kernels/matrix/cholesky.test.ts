import { expect } from 'chai';
import { Matrix } from 'ml-matrix';
import { seededRandom } from '../../../core/random.js';
import { choleskyKernels } from '../../../kernels/matrix/cholesky.js';
import { expectNear, randomMatrix, randomVector, resident, times, withWorkspace } from './reference.js';

for (const backend of ['simd', 'plain']) {
  describe(`the Cholesky kernels (${backend})`, () => {
    const random = seededRandom(2);

    it('solve at every size, and after removing rows and columns one by one', () =>
      withWorkspace(backend, (workspace) => {
        const { factor, solve, remove } = workspace.load(choleskyKernels);
        for (const size of [1, 2, 3, 4, 5, 7, 32, 33, 70]) {
          const root = randomMatrix(random, size + 5, size);
          let A = root.transpose().mmul(root);
          const u = resident(workspace, A.to1DArray());
          expect(factor(u, size)).to.equal(true);
          for (let n = size; ; n--) {
            const x = randomVector(random, n);
            const b = resident(workspace, times(A, x));
            solve(u, n, b);
            expectNear(b, x, 1e-10);
            if (n === 1) break;
            const index = random.integer(n);
            remove(u, n, index);
            A = A.removeRow(index).removeColumn(index);
          }
        }
      }));

    it('refuse indefinite, singular and NaN matrices, in any units', () =>
      withWorkspace(backend, (workspace) => {
        const factor = (A) =>
          workspace.load(choleskyKernels).factor(resident(workspace, A.to1DArray()), A.rows);
        for (const unit of [1e-100, 1, 1e100]) {
          expect(
            factor(
              new Matrix([
                [1, 2],
                [2, 1],
              ]).mul(unit),
            ),
          ).to.equal(false);
          expect(factor(Matrix.ones(3, 3).mul(0.3 * unit))).to.equal(false);
          expect(factor(Matrix.diag([unit, 1, 1 / unit]))).to.equal(true);
        }
        expect(factor(Matrix.eye(6).set(5, 5, NaN))).to.equal(false);
      }));
  });
}
