import { expect } from 'chai';
import { Matrix } from 'ml-matrix';
import { difference, gradient, laplacian } from '../../../operators/structured/index.js';
import { withContext } from '../../support/context.js';
import { above, checked, expectClose, expectRefusal, kron } from './dense-checks.js';

function forward(n, edges) {
  const matrix = new Matrix(edges ? n : n - 1, n);
  for (let i = 0; i < (edges === 'periodic' ? n : n - 1); i++) {
    matrix.set(i, i, -1);
    matrix.set(i, (i + 1) % n, matrix.get(i, (i + 1) % n) + 1);
  }
  return matrix;
}

const along = (lengths, axis, matrix) =>
  kron(...lengths.map((n, k) => (k === axis ? matrix : Matrix.eye(n))));

const SHAPES = [[1], [2], [13], [1, 1], [1, 7], [6, 1], [2, 2], [5, 4], [2, 1, 3], [3, 2, 2]];

describe('gradient and laplacian', () => {
  for (const edges of ['edge', 'periodic']) {
    it(`match Kronecker products of difference matrices with '${edges}' edges`, () => {
      for (const grid of SHAPES) {
        for (const flags of [{}, { complex: true }, { channels: true }]) {
          const shape = flags.channels ? [...grid, 3] : grid;
          const lengths = flags.complex ? [...shape, 2] : shape;
          const expected = above(...grid.map((n, axis) => along(lengths, axis, forward(n, edges))));
          const { A, range, properties } = checked(gradient({ edges }), shape, flags);
          expectClose(A, expected);
          expect(range).to.deep.include({ shape: [grid.length, ...shape], ...flags });
          expect(properties).to.include({ gradient: edges }).and.have.property('norm');
          expectClose(
            checked(laplacian({ edges }), shape, flags).A,
            expected.transpose().mmul(expected).neg(),
          );
        }
      }
    });
  }

  it('are diagonal in the cosine basis, or the Fourier basis when periodic', () => {
    for (const helper of [gradient, laplacian]) {
      expect(checked(helper(), [3, 4]).properties.normal.basis).to.equal('cosine');
      expect(checked(helper({ edges: 'periodic' }), [3, 4]).properties.normal.basis).to.equal('fourier');
    }
  });

  it('take their domain from their options, and ask for one when nothing gives it', () => {
    expect(checked(gradient({ shape: [2, 3], complex: true })).range.size).to.equal(24);
    expect(checked(gradient({ shape: [2, 3] }), [6]).range.shape).to.deep.equal([2, 2, 3]);
    expectRefusal(gradient(), undefined, /gradient needs the size/);
    expectRefusal(gradient({ shape: [2, 3] }), [7], /gradient works on 2 × 3 values, but its input has 7/);
    expectRefusal(gradient(), [3], /gradient: .* no axis but colour/, { channels: true });
  });
});

describe('difference', () => {
  it('matches products of difference matrices along each axis', () => {
    for (const shape of [[4], [13], [5, 4], [4, 7, 1]]) {
      for (const [axis, n] of shape.entries()) {
        let matrix = Matrix.eye(n);
        for (let order = 1; order < Math.min(n, 4); order++) {
          matrix = forward(n - order + 1).mmul(matrix);
          const { A, range } = checked(difference({ axis, order }), shape);
          expectClose(A, along(shape, axis, matrix));
          expect(range.shape).to.deep.equal(shape.with(axis, n - order));
        }
      }
    }
  });

  it('works along the last axis that is not colour by default', () => {
    expect(checked(difference(), [2, 4, 3], { channels: true }).range.shape).to.deep.equal([2, 3, 3]);
  });

  it('has an empty range and a zero adjoint on a single entry', () => {
    withContext((context) => {
      const operator = context.operator(difference({ shape: [1] }));
      const out = Float64Array.of(NaN);
      operator.adjoint(out, new Float64Array(0));
      expect([operator.range.size, out[0], context.norm(operator)]).to.deep.equal([0, 0, 0]);
    });
  });

  it('refuses an axis that is missing or is colour', () => {
    expectRefusal(difference({ axis: 1 }), [4, 3], /difference: axis is 1.* 0 to 0.*4 × 3/, {
      channels: true,
    });
  });
});
