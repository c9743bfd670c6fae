import { expect } from 'chai';
import examples from '../../examples/losses.js';
import { meetDefinitions } from './definitions.js';
import { expectClose, expectRefusal, proxAt, sampler, valueAt, withTerm, written } from './probes.js';

const A = [
  [1, 2],
  [3, 4],
  [5, 6],
];
const complex = (...data) => ({ data, shape: [data.length / 2], complex: true });

describe('losses', () => {
  meetDefinitions(examples);

  it('have the values of their formulas', () => {
    for (const [spec, x, value] of [
      [{ use: 'least-squares', A, b: [1, 1, 1], weight: 3 }, [1, 0], 30],
      [
        {
          use: 'quadratic',
          Q: [
            [2, 0],
            [0, 4],
          ],
          q: [1, 1],
        },
        [1, 1],
        5,
      ],
      [{ use: 'logistic', b: [2, 5] }, [1, 2], Math.log(1 + Math.E) + Math.log(1 + Math.exp(-2))],
      [{ use: 'huber-loss', b: [0, 1], knee: 2 }, [1, 6], 8.5],
      [{ use: 'poisson', b: [2, 0] }, [1, 3], 2 + 2 * Math.LN2],
      [{ use: 'hinge', b: [1, -1] }, [-1, -3], 2],
      [{ use: 'squared-hinge', b: [1, -1] }, [-1, -1], 4],
      [{ use: 'pinball', b: [1, 1], quantile: 0.75 }, [0, 3], 1.25],
      [{ use: 'impulse-loss', b: [0, 0], eta: 2, mask: [1, 0] }, [-3, 9], 3.6],
    ])
      expect(valueAt(spec, x), spec.use).to.be.closeTo(value, 1e-12);
  });

  it("scale Huber's prox by the step", () => {
    expectClose(proxAt({ use: 'huber-loss', b: [0, 0, 0] }, [0.5, 2, 5], 2), [1 / 6, 2 / 3, 3]);
  });

  it('solve the equation of the prox at extreme inputs and steps', () => {
    for (const spec of [
      { use: 'logistic', b: [1] },
      { use: 'impulse-loss', b: [0], eta: 0.01 },
      { use: 'poisson', b: [3] },
    ]) {
      withTerm(spec, 1, (term) => {
        for (const v of [-1e9, -800, -30, -1e-3, 0, 2, 40, 1e9]) {
          for (const step of [1e-12, 1e-3, 1, 60, 1e6, 1e12]) {
            const [p] = written(term.prox, [v], step);
            const excess = (u) => u - v + step * written(term.gradient, [u])[0];
            const margin = 1e-10 * Math.abs(p) + (spec.use === 'poisson' ? 0 : 1e-15 * Math.abs(v));
            expect(excess(p - margin), `${spec.use} ${v} ${step}`).to.be.at.most(0);
            expect(excess(p + margin), `${spec.use} ${v} ${step}`).to.be.at.least(0);
          }
        }
      });
    }
  });

  it('refuse bad parameters, and say why', () => {
    for (const [spec, size, message] of [
      [{ use: 'least-squares', A, b: [1, 2] }, 0, /least-squares: b has 2 values, but the output of A has 3/],
      [{ use: 'least-squares', b: [1, 2] }, 3, /b has 2 values, but the variable has 3/],
      [{ use: 'least-squares', b: [1, NaN] }, 2, /b\[1\] is NaN/],
      [{ use: 'least-squares', b: [1], weight: -1 }, 1, /weight is -1/],
      [{ use: 'logistic', b: [0, 1, 2] }, 3, /two distinct labels, but has 0, 1 and 2/],
      [{ use: 'logistic', b: [2, 2] }, 2, /every label in b is 2/],
      [{ use: 'logistic', b: complex(1, 0) }, 0, /logistic: it has no complex form/],
      [{ use: 'poisson', b: [1, -2] }, 2, /b\[1\] is -2/],
      [{ use: 'hinge', A, b: [1, 0, 1] }, 0, /hinge: .*composite/],
      [{ use: 'pinball', A, b: [1, 0, 1] }, 0, /pinball: .*composite/],
      [{ use: 'pinball', b: [1], quantile: 2 }, 1, /quantile is 2/],
      [{ use: 'impulse-loss', b: [1], eta: 0 }, 1, /eta is 0/],
      [{ use: 'impulse-loss', b: [1], eta: 1, mask: [0.5] }, 1, /entry 0 is 0.5/],
      [{ use: 'quadratic', Q: A }, 0, /maps 2 values to 3/],
      [{ use: 'quadratic', Q: A.slice(1) }, 0, /must be symmetric/],
      [
        {
          use: 'quadratic',
          Q: [
            [1, 2],
            [2, 1],
          ],
        },
        0,
        /eigenvalue near -1.00/,
      ],
      [{ use: 'function', value: () => 0, gradient: (x) => x }, 1, /writes the gradient into out/],
    ])
      expectRefusal(spec, size, message);
  });

  describe('least-squares', () => {
    it('takes its space from A and b', () => {
      const space = (options) => withTerm({ use: 'least-squares', ...options }).space;
      expect(space({ A, b: [[1], [2], [3]] })).to.deep.include({ shape: [2], complex: false });
      expect(space({ A, b: complex(1, 2, 3, 4, 5, 6) })).to.deep.include({ shape: [2], complex: true });
      expect(space({ A: 'dct', b: A })).to.deep.include({ shape: [3, 2] });
      expect(() => space({ A: 'difference', b: [1, 2, 3] })).to.throw(/needs the size/);
    });

    it('shows its structure', () => {
      withTerm({ use: 'least-squares', A, b: [1, 2, 3], weight: 2 }, 0, ({ hessian, composed, centre }) => {
        expect(hessian).to.deep.equal({ weight: 2, operator: composed.operator });
        expect(composed.outer).to.include.keys('gradient', 'curvature', 'prox', 'conjugate', 'slice');
        expect([...composed.outer.centre]).to.deep.equal([1, 2, 3]);
        expect(centre).to.equal(undefined);
      });
      withTerm({ use: 'least-squares', A: 'identity', b: [1, 2], weight: 2 }, 0, (term) => {
        expect(term.hessian).to.deep.equal({ weight: 2 });
        expect(term.properties.strongConvexity).to.equal(2);
        expect([...term.centre]).to.deep.equal([1, 2]);
      });
    });
  });

  describe('logistic', () => {
    it('reads labels that are all equal by their sign', () => {
      const values = [1, 0, -1].map((label) => valueAt({ use: 'logistic', b: [label] }, [1000]));
      expect(values).to.deep.equal([0, 1000, 1000]);
    });

    it('stays finite at huge margins and at the ends of its dual domain', () => {
      withTerm({ use: 'logistic', b: [1, -1] }, 2, (term) => {
        expectClose(written(term.gradient, [1e4, 1e4]), [0, 1]);
        expectClose(written(term.curvature, [1e4, -1e4]), [0, 0]);
        expect(term.conjugate.value(Float64Array.of(-1, 0))).to.equal(0);
        expect(term.conjugate.scale(Float64Array.of(-4, 2))).to.equal(0.25);
        expect(term.conjugate.scale(Float64Array.of(0.5, 0.5))).to.equal(0);
      });
    });
  });

  it('tells a large indefinite quadratic from a singular one', () => {
    const values = sampler(1)(300).map(Math.abs).fill(0, 0, 5);
    const spec = () => ({ use: 'quadratic', Q: { use: 'diagonal', values } });
    expect(withTerm(spec(), 300).properties.convex).to.equal(true);
    values[0] = -0.5;
    expectRefusal(spec(), 300, /eigenvalue near -0.5/);
  });
});
