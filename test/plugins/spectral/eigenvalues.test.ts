import { expect } from 'chai';
import { determinant, inverse, Matrix } from 'ml-matrix';
import { InputError } from '../../../core/errors.js';
import { gaussian } from '../../kernels/decompositions/matrices.js';
import { complexWith, expectNear, withTerm } from './terms.js';

const symmetricPart = (matrix) => Matrix.add(matrix, matrix.transpose()).div(2);

describe('psd-cone', () => {
  it('splits a matrix into orthogonal parts in the cone and in its polar', () => {
    const matrix = gaussian(7, 7);
    const x = withTerm('psd-cone', [7, 7], ({ prox }) => prox(matrix));
    const y = Matrix.sub(matrix, x);
    expect(x.dot(y)).to.be.closeTo(0, 1e-12);
    withTerm('psd-cone', [7, 7], ({ term, flat }) => {
      expect([x, matrix, symmetricPart(matrix)].map((point) => term.value(flat(point)))).to.eql([
        0,
        Infinity,
        Infinity,
      ]);
      expect([y, matrix].map((point) => term.conjugate.value(flat(point)))).to.eql([0, Infinity]);
    });
  });

  it('drops the negative eigenvalues of a Hermitian matrix', () => {
    const check = ({ prox }) => expectNear(prox(complexWith(3, 3, [2, -1, 4])), complexWith(3, 3, [2, 0, 4]));
    withTerm('psd-cone', [3, 3], check, { complex: true });
  });

  it('returns a member unchanged, and zero for a negative definite matrix', () => {
    withTerm('psd-cone', [2, 2], ({ prox }) => {
      const member = new Matrix([
        [2, 0.3],
        [0.3, 1],
      ]);
      expectNear(prox(member), member, 0);
      expect(prox(member.neg()).norm()).to.equal(0);
    });
  });

  it('refuses a matrix that is not square', () => {
    expect(() => withTerm('psd-cone', [2, 3], () => 0)).to.throw(InputError, /psd-cone: .*2 × 3/);
  });
});

describe('log-det', () => {
  it('has a prox at which the gradient vanishes, with the value and the conjugate that belong to it', () => {
    const matrix = gaussian(5, 5);
    for (const step of [0.1, 1, 7]) {
      withTerm({ use: 'log-det', weight: 0.6 }, [5, 5], ({ term, prox, flat }) => {
        const x = prox(matrix, step);
        expectNear(Matrix.sub(x, inverse(x).mul(0.6 * step)), symmetricPart(matrix));
        const value = -0.6 * Math.log(determinant(x));
        expect(term.value(flat(x))).to.be.closeTo(value, 1e-11);
        const y = Matrix.sub(matrix, x).div(step);
        expect(term.conjugate.value(flat(y))).to.be.closeTo(x.dot(y) - value, 1e-10);
      });
    }
  });

  it('counts each eigenvalue of a Hermitian matrix once', () => {
    const check = ({ term, prox, flat }) => {
      expect(term.value(flat(complexWith(2, 2, [2, 3])))).to.be.closeTo(-Math.log(6), 1e-12);
      expectNear(prox(complexWith(2, 2, [0, 1.5])), complexWith(2, 2, [1, 2]));
    };
    withTerm('log-det', [2, 2], check, { complex: true });
  });

  it('is infinite off its domain, and stays inside it from far outside', () => {
    withTerm('log-det', [2, 2], ({ term, prox, flat }) => {
      for (const outside of [
        Matrix.diag([-1, -1]),
        Matrix.zeros(2, 2),
        [
          [2, 1],
          [0, 2],
        ],
      ]) {
        expect(term.value(flat(outside))).to.equal(Infinity);
      }
      expectNear(prox(Matrix.diag([-1e150, -1e150])).mul(1e150), Matrix.eye(2));
    });
  });
});
