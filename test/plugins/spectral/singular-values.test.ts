import { expect } from 'chai';
import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { InputError } from '../../../core/errors.js';
import { spaceOf } from '../../../core/space.js';
import { gaussian, matrixOf, withSingularValues } from '../../kernels/decompositions/matrices.js';
import { withContext } from '../../support/context.js';
import { complexWith, expectNear, withTerm } from './terms.js';

const VALUES = [5, 3, 0.5];
const tall = (values) => withSingularValues(6, 3, values);

describe('nuclear', () => {
  it('shrinks a matrix of rank one along itself', () => {
    const matrix = new Matrix([
      [1, 2],
      [2, 4],
    ]);
    withTerm('nuclear', [2, 2], ({ prox }) => expectNear(prox(matrix), Matrix.mul(matrix, 0.8)));
  });

  it('has the value of what an array holds now, even if the last prox wrote it', () => {
    withTerm({ use: 'nuclear', weight: 2 }, [6, 3], ({ term, flat }) => {
      const x = flat(tall(VALUES));
      expect(term.value(x)).to.be.closeTo(17, 1e-12);
      term.prox(x, x, 0.5);
      expect(term.rank(x)).to.equal(2);
      expect(term.value(x)).to.be.closeTo(12, 1e-12);
      expect(term.value(x.map((entry) => 3 * entry))).to.be.closeTo(36, 1e-12);
      x[17] += 1e-6;
      const { diagonal } = new SingularValueDecomposition(matrixOf(x, 6, 3));
      expect(term.value(x)).to.be.closeTo(2 * (diagonal[0] + diagonal[1] + diagonal[2]), 1e-12);
      expect(term.rank(x)).to.equal(3);
    });
  });

  it('scales a dual point to the edge of the spectral ball, from inside', () => {
    for (const [matrix, complex] of [
      [tall(VALUES), false],
      [complexWith(6, 3, VALUES), true],
    ]) {
      const check = ({ term: { conjugate }, flat }) => {
        const scale = conjugate.scale(flat(matrix));
        expect(scale).to.be.within(0.4 - 1e-13, 0.4);
        expect(conjugate.value(flat(Matrix.mul(matrix, scale)))).to.equal(0);
        expect(conjugate.value(flat(Matrix.mul(matrix, 0.4001)))).to.equal(Infinity);
        expect(conjugate.scale(flat(Matrix.mul(matrix, 0)))).to.equal(1);
      };
      withTerm({ use: 'nuclear', weight: 2 }, [6, 3], check, { complex });
    }
  });

  it('leaves its input exactly alone at weight 0', () => {
    withTerm({ use: 'nuclear', weight: 0 }, [6, 3], ({ prox }) =>
      expectNear(prox(tall(VALUES)), tall(VALUES), 0),
    );
  });

  it('passes NaN on at once, for the run to report', () => {
    withTerm('nuclear', [1, 2], ({ term, prox, flat }) => {
      expect(prox([[1, NaN]]).to1DArray()).to.eql([NaN, NaN]);
      expect(term.value(flat([[1, Infinity]]))).to.eql(NaN);
    });
  });

  it('reads a flat variable by its shape option, and names a shape that will not do', () => {
    withContext((context) => {
      const flat = spaceOf([6]);
      expect(
        context.term({ use: 'nuclear', shape: [2, 3] }, flat).value(Float64Array.of(3, 0, 0, 0, 0, -4)),
      ).to.equal(7);
      expect(context.term({ use: 'nuclear', shape: [2, 3] }, null).space.shape).to.eql([2, 3]);
      expect(() => context.term('nuclear', flat)).to.throw(InputError, /nuclear: .*\[6\]/);
      expect(() => context.term({ use: 'nuclear', shape: [2, 2] }, flat)).to.throw(InputError, /2 × 2.* 6/);
    });
  });
});

describe('spectral', () => {
  it('applies the prox and the value of its function to the singular values', () => {
    for (const fn of [{ use: 'log-sum', epsilon: 0.5 }, 'l-half', 'l0', 'linf', 'l2']) {
      const [expected, value] = withContext((context) => {
        const [term, values] = [context.term(fn, spaceOf([3])), Float64Array.from(VALUES)];
        term.prox(values, values, 1.4);
        return [[...values], 2 * term.value(values)];
      });
      for (const method of ['svd', 'gram']) {
        withTerm({ use: 'spectral', fn, weight: 2, method }, [6, 3], ({ term, prox, flat }) => {
          expect(term.value(flat(tall(expected)))).to.be.closeTo(value, 1e-11);
          expectNear(prox(tall(VALUES), 0.7), tall(expected), 1e-11);
        });
      }
    }
  });

  it('meets the Fenchel-Young equality at its prox', () => {
    for (const fn of ['l1', 'l2', 'squared-l2', 'linf']) {
      withTerm({ use: 'spectral', fn, weight: 1.5 }, [6, 3], ({ term, prox, flat }) => {
        const x = prox(tall(VALUES));
        const y = tall(VALUES).sub(x);
        expect(term.value(flat(x)) + term.conjugate.value(flat(y))).to.be.closeTo(x.dot(y), 1e-11);
      });
    }
  });

  it('has the gradient of a smooth function, as differences show', () => {
    for (const complex of [false, true]) {
      const [x, direction] = [1, 2].map((seed) => gaussian(3, complex ? 8 : 4, seed));
      const check = ({ term, flat }) => {
        const at = (distance) => term.value(flat(Matrix.mul(direction, distance).add(x)));
        const gradient = flat(x);
        term.gradient(gradient, flat(x));
        expect(matrixOf(gradient, 3, x.columns).dot(direction)).to.be.closeTo(
          (at(1e-5) - at(-1e-5)) / 2e-5,
          1e-7,
        );
      };
      withTerm({ use: 'spectral', fn: 'huber', weight: 2 }, [3, 4], check, { complex });
    }
  });

  it('inherits convexity, and weak convexity times its weight', () => {
    const properties = (fn) =>
      withTerm({ use: 'spectral', fn, weight: 3 }, [2, 2], ({ term }) => term.properties);
    expect(properties('l1').convex).to.equal(true);
    expect(properties({ use: 'log-sum', epsilon: 0.5 }).weakConvexity).to.equal(12);
    expect(properties('l0').convex).not.to.equal(true);
  });

  it('refuses a function that is not symmetric', () => {
    expect(() => withTerm({ use: 'spectral', fn: 'nonnegative' }, [2, 2], () => 0)).to.throw(
      InputError,
      'symmetric',
    );
  });
});

describe('rank-ball', () => {
  it('truncates the SVD by every method, and holds the result', () => {
    const values = [9, 8, 3, 2, 1, 1, 1, 0.5, 0.5, 0.2];
    for (const method of ['svd', 'gram', 'partial']) {
      withTerm({ use: 'rank-ball', rank: 2, method }, [10, 14], ({ term, prox, flat }) => {
        for (const seed of [1, 2]) {
          const matrix = withSingularValues(10, 14, values, seed);
          const expected = withSingularValues(
            10,
            14,
            values.map((value, i) => (i < 2 ? value : 0)),
            seed,
          );
          expect([matrix, expected].map((x) => term.value(flat(x)))).to.eql([Infinity, 0]);
          expectNear(prox(matrix), expected, 1e-8);
        }
        expect(term.lastMethod()).to.equal(method);
      });
    }
  });

  it('keeps whole complex singular vectors when their values tie', () => {
    const matrix = complexWith(5, 4, [3, 2, 2, 2]);
    for (const method of ['svd', 'gram']) {
      const spec = { use: 'rank-ball', rank: 2, method };
      const result = withTerm(spec, [5, 4], ({ prox }) => prox(matrix), { complex: true });
      expect(withTerm(spec, [5, 4], ({ term, flat }) => term.rank(flat(result)), { complex: true })).to.equal(
        2,
      );
      expect(result.sub(matrix).norm() ** 2).to.be.closeTo(8, 1e-11);
    }
  });
});

describe('nuclear-ball', () => {
  it('lowers the singular values until they sum to the radius, and has the spectral norm as its conjugate', () => {
    withTerm({ use: 'nuclear-ball', radius: 4 }, [6, 3], ({ term, prox, flat }) => {
      expect([VALUES, [3, 1, 0]].map((values) => term.value(flat(tall(values))))).to.eql([Infinity, 0]);
      expectNear(prox(tall(VALUES)), tall([3, 1, 0]));
      expectNear(prox(tall([2, 1, 0.5])), tall([2, 1, 0.5]));
      expect(term.conjugate.value(flat(tall(VALUES)))).to.be.closeTo(20, 1e-12);
    });
  });
});
