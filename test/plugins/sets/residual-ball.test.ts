import { expect } from 'chai';
import { Matrix, pseudoInverse } from 'ml-matrix';
import { distance, dot, expectClose, plus, sampler, withTerm, written } from '../losses/probes.js';

const METHODS = ['direct', 'iterative'];
const sample = sampler(7);
const gaussian = (rows, columns) => Matrix.from1DArray(rows, columns, [...sample(rows * columns)]);
const times = (A, x) => Float64Array.from(A.mmul(Matrix.columnVector([...x])).to1DArray());
const SHAPES = {
  wide: gaussian(60, 200),
  tall: gaussian(40, 12),
  'wide and rank-deficient': gaussian(20, 6).mmul(gaussian(6, 50)),
  'tall and rank-deficient': gaussian(30, 4).mmul(gaussian(4, 9)),
};

const ball = (A, b, radius, method, work) =>
  withTerm({ use: 'residual-ball', A: A.to2DArray(), b, radius, method }, A.columns, work);

describe('residual-ball', () => {
  for (const [name, A] of Object.entries(SHAPES)) {
    const b = sample(A.rows);
    const inverse = pseudoInverse(A, 1e-12);
    const floor = distance(times(A, times(inverse, b)), b);

    for (const method of METHODS) {
      it(`meets the optimality conditions, call after call (${name}, ${method})`, () => {
        const radius = floor + 0.3;
        ball(A, b, radius, method, (set) => {
          for (const spread of [1, 1, 100, 0.01]) {
            const q = sample(A.columns, spread);
            const p = written(set.prox, q, 1);
            const residual = plus(times(A, p), -1, b);
            const w = written(set.multiplier, b);
            if (distance(times(A, q), b) <= radius) {
              expect([p, w]).to.deep.equal([q, new Float64Array(A.rows)]);
              continue;
            }
            expect(Math.hypot(...residual) / radius).to.be.closeTo(1, 1e-10 * Math.max(spread, 1));
            expect(dot(w, residual) / Math.hypot(...w) / Math.hypot(...residual)).to.be.closeTo(1, 1e-12);
            expectClose(plus(q, -1, times(A.transpose(), w)), p, 1e-10);
            expect(set.value(p)).to.equal(0);
          }
        });
      });

      it(`projects on the least-squares solutions when the radius leaves no more (${name}, ${method})`, () => {
        const q = sample(A.columns);
        const expected = plus(q, 1, times(inverse, plus(b, -1, times(A, q))));
        for (const radius of [0, floor / 2]) {
          ball(A, b, radius, method, (set) => {
            for (const start of [q, expected]) expectClose(written(set.prox, start, 1), expected, 1e-9);
            expect(set.value(expected)).to.equal(name === 'wide' ? 0 : Infinity);
          });
        }
      });
    }
  }

  it('gives one projection by both methods and in any units', () => {
    const { wide: A } = SHAPES;
    const [b, q] = [sample(60), sample(200)];
    const project = (method, unit) =>
      ball(
        A.clone().mul(unit),
        b.map((entry) => entry * unit),
        0.5 * unit,
        method,
        (set) => written(set.prox, q, 1),
      );
    for (const method of METHODS)
      for (const unit of [1e-12, 1, 1e12]) expectClose(project(method, unit), project('direct', 1), 1e-10);
  });

  it('keeps a row that is far smaller than the others', () => {
    const A = new Matrix([
      [1, 1, 0],
      [1e-9, 0, 0],
      [2, 2, 0],
    ]);
    ball(A, [3, 1e-9, 6], 0, 'direct', (set) =>
      expectClose(written(set.prox, [0, 0, 5], 1), [1, 2, 5], 1e-6),
    );
  });

  it('leaves every point alone when A is 0', () => {
    for (const method of METHODS)
      for (const radius of [0, 1, 9])
        ball(Matrix.zeros(2, 3), [3, 4], radius, method, (set) =>
          expectClose(written(set.prox, [1, 2, 3], 1), [1, 2, 3]),
        );
  });

  it('picks its method from the operator', () => {
    const chosen = (spec, size) =>
      withTerm(spec, size, (_set, context) => context.description.uses.at(-1).notes.projection);
    const A = SHAPES.wide.to2DArray();
    expect(chosen({ use: 'affine-set', A, b: sample(60) })).to.equal('cholesky');
    expect(chosen({ use: 'residual-ball', A, b: sample(60), radius: 1 })).to.equal('eigenvalues');
    expect(chosen({ use: 'affine-set', A: 'dct', b: sample(8) })).to.equal('closed form');
    const large = { use: 'diagonal', values: sample(2000).map((entry) => 9 + entry) };
    expect(chosen({ use: 'affine-set', A: large, b: sample(2000) }, 2000)).to.equal('conjugate gradients');
  });
});
