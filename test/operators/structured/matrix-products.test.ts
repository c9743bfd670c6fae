import { expect } from 'chai';
import { Matrix } from 'ml-matrix';
import { kronecker, lifting } from '../../../operators/structured/index.js';
import {
  checked,
  complexArray,
  expectClose,
  expectRefusal,
  interleaved,
  kron,
  randomMatrix,
} from './dense-checks.js';

describe('kronecker', () => {
  it('matches the dense product, with its norm', () => {
    for (const [m, n, p, q] of [
      [1, 1, 1, 1],
      [2, 3, 5, 4],
      [7, 2, 1, 3],
    ]) {
      const [left, right] = [randomMatrix(m, n, 1), randomMatrix(p, q, 2)];
      const { A, range, properties } = checked(kronecker({ left, right }));
      expectClose(A, kron(left, right));
      expect(range.shape).to.deep.equal([m, p]);
      expect(properties).to.have.property('norm');
    }
  });

  it('is complex when a factor is', () => {
    const [re, im, real] = [1, 2, 3].map((seed) => randomMatrix(2, 3, seed));
    const complex = complexArray(re, im);
    expectClose(
      checked(kronecker({ left: complex, right: real })).A,
      interleaved(kron(re, real), kron(im, real)),
    );
    expectClose(
      checked(kronecker({ left: real, right: complex })).A,
      interleaved(kron(real, re), kron(real, im)),
    );
  });

  it('sizes one factor by the other and by the input', () => {
    const matrix = randomMatrix(2, 3);
    expectClose(checked(kronecker({ left: 'identity', right: matrix }), [12]).A, kron(Matrix.eye(4), matrix));
    expectClose(checked(kronecker({ left: matrix, right: 'identity' }), [12]).A, kron(matrix, Matrix.eye(4)));
    expectRefusal(
      kronecker({ left: matrix, right: 'identity' }),
      [7],
      /kronecker: the input has 7.*left takes 3/,
    );
    expectRefusal(kronecker({ left: 'dct', right: 'dct' }), [6], /Give shape/);
  });

  it('carries a common basis and orthogonality', () => {
    expect(
      checked(kronecker({ left: 'difference', right: 'laplacian' }), [3, 4]).properties.normal.basis,
    ).to.equal('cosine');
    expect(checked(kronecker({ left: 'dct', right: 'identity' }), [3, 4]).properties.orthogonalRows).to.equal(
      1,
    );
    const mixed = kronecker({ left: 'difference', right: { use: 'gradient', edges: 'periodic' } });
    expect(checked(mixed, [3, 4]).properties).not.to.have.property('normal');
  });
});

describe('lifting', () => {
  const outerRows = (a, b) =>
    new Matrix(a.to2DArray().map((row, i) => row.flatMap((u) => b.getRow(i).map((v) => u * v))));

  it('has the outer products of the rows of A as its rows', () => {
    for (const [m, n] of [
      [1, 1],
      [7, 2],
      [4, 5],
    ]) {
      const [re, im] = [randomMatrix(m, n, 1), randomMatrix(m, n, 2)];
      expectClose(checked(lifting({ A: re })).A, outerRows(re, re));
      expectClose(
        checked(lifting({ A: re }), [n, n], { complex: true }).A,
        kron(outerRows(re, re), Matrix.eye(2)),
      );
      const expected = interleaved(
        outerRows(re, re).add(outerRows(im, im)),
        outerRows(im, re).sub(outerRows(re, im)),
      );
      expectClose(checked(lifting({ A: complexArray(re, im) })).A, expected);
    }
  });

  it('refuses a vector, and an input of another size', () => {
    expectRefusal(lifting({ A: [1, 2] }), undefined, /lifting: A has shape 2/);
    expectRefusal(lifting({ A: [[1, 2]] }), [3, 3], /lifting works on 2 × 2 values, but its input has 3 × 3/);
  });
});
