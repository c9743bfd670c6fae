import { expect } from 'chai';
import examples from '../../examples/nonconvex.js';
import { describeExamples } from '../penalties/abilities.js';
import { definitionOf } from '../penalties/definitions.js';
import { expectClose, expectRefusal, normals, proxOf, STEPS, withTerm } from '../penalties/harness.js';

const grid = (from, to, count) =>
  Array.from({ length: count + 1 }, (_, i) => from + ((to - from) * i) / count);

/** No point of `candidates` beats the prox at any of the inputs. */
function expectGlobalMinimum(spec, steps, inputs, candidates) {
  const example = { spec, shape: [inputs[0].length] };
  const f = definitionOf(example);
  const values = candidates.map(f);
  withTerm(example, ({ prox }) => {
    for (const step of steps) {
      for (const x of inputs) {
        const cost = (u, value) =>
          step * value + ((u[0] - x[0]) ** 2 + (x.length > 1 ? (u[1] - x[1]) ** 2 : 0)) / 2;
        const least = candidates.reduce((best, u, i) => Math.min(best, cost(u, values[i])), Infinity);
        const u = prox(x, step);
        expect(cost(u, f(u)), `${JSON.stringify(spec)} at ${x} with step ${step}`).to.be.at.most(
          least + 1e-12,
        );
      }
    }
  });
}

describe('the non-convex penalties', () => {
  describeExamples(examples);

  const scalarSpecs = [0.3, 1.7].flatMap((weight) => [
    { use: 'l0', weight },
    { use: 'l-half', weight },
    ...[0.01, 0.5, 3].flatMap((epsilon) =>
      ['smoothed-half', 'log-sum'].map((use) => ({ use, weight, epsilon })),
    ),
    ...[0.5, 1, 3].map((gamma) => ({ use: 'mcp', weight, gamma })),
    ...[2.1, 3.7, 8].map((gamma) => ({ use: 'scad', weight, gamma })),
  ]);

  it('find the global minimum, at steps within and beyond the convex range', () => {
    const singles = (count) => grid(0, 15, count).map((value) => [value]);
    for (const spec of scalarSpecs) expectGlobalMinimum(spec, [...STEPS, 2.5], singles(151), singles(1500));
  });

  it('find the global minimum of ℓ1 − ℓ2 in the plane', () => {
    const axis = grid(-6, 6, 120);
    const draw = normals(1);
    const inputs = Array.from({ length: 30 }, () => draw(2, 1.5));
    expectGlobalMinimum(
      { use: 'l1-minus-l2', weight: 0.7 },
      STEPS,
      inputs,
      axis.flatMap((a) => axis.map((b) => [a, b])),
    );
  });

  it('declare the least weak convexity that holds', () => {
    for (const spec of scalarSpecs.filter(({ use }) => use !== 'l0' && use !== 'l-half')) {
      withTerm({ spec, shape: [1] }, ({ term, value }) => {
        const unit = spec.epsilon ?? spec.weight;
        const h = unit / 500;
        const bends = grid(0, 2 * unit, 1000).map(
          (a) => (2 * value([a]) - value([a - h]) - value([a + h])) / h ** 2,
        );
        expect(Math.max(...bends) / term.properties.weakConvexity).to.be.within(0.99, 1 + 1e-6);
      });
    }
  });

  it('give the known values', () => {
    expectClose(proxOf('l0', [0.8, 1.2], 0.5), [0, 1.2]);
    expectClose(proxOf('l-half', [0.9, 0.95, 1, 2], 0.5), [0, 0.636688, 0.701516, 1.814402], 1e-6);
    expectClose(proxOf('l-half', [1.49, 1.51, 2, 3]), [0, 1.01328966, 1.60537794, 2.69545315], 1e-8);
    expectClose(
      proxOf({ use: 'smoothed-half', epsilon: 0.1 }, [0.5, 0.8, 1, 2], 0.5),
      [0.056144, 0.40917, 0.701516, 1.814402],
      1e-6,
    );
    expectClose(
      proxOf({ use: 'log-sum', weight: 3, epsilon: 1 }, [2.5, 2.7, 3, 5]),
      [0, 1.5, 2, 4.449489742783],
      1e-10,
    );
    expectClose(proxOf({ use: 'log-sum', weight: 2, epsilon: 3 }, [0.5, 1]), [0, Math.SQRT2 - 1]);
    expectClose(proxOf({ use: 'mcp', gamma: 3 }, [0.5, 2, 4]), [0, 1.5, 4]);
    expectClose(proxOf({ use: 'scad', gamma: 3 }, [1.5, 2.5, 4]), [0.5, 2, 4]);
    expectClose(proxOf('l1-minus-l2', [4, -5, 0.5]), [3.6, -4.8, 0]);
    expectClose(proxOf('l1-minus-l2', [0.5, -0.8, 0.8]), [0, -0.8, 0]);
  });

  it('put the jump of log-sum at its known place', () => {
    for (const [weight, epsilon, jump] of [
      [3, 1, 2.571083193225],
      [1, 0.1, 2.521598120888],
    ]) {
      const [below, above] = proxOf({ use: 'log-sum', weight, epsilon }, [jump - 1e-10, jump + 1e-10]);
      expect(below).to.equal(0);
      expect(above).to.be.above(1);
    }
  });

  it('show reweighting to miss the log-sum prox exactly where theory says', () => {
    const x = Array.from({ length: 4000 }, (_, i) => i / 1000);
    const missed = (options, start, tolerance) => {
      const exact = proxOf({ use: 'log-sum', ...options }, x);
      const reweighted = proxOf({ use: 'log-sum-reweighted', start, ...options }, x);
      return x.filter((_, i) => Math.abs(exact[i] - reweighted[i]) > tolerance);
    };
    for (const [start, first, last] of [
      [0, 2.572, 3],
      [0.5, 2.5, 2.571],
      [1, 2.465, 2.571],
    ])
      expect(missed({ weight: 3, epsilon: 1 }, start, 1e-9)).to.deep.equal(
        x.filter((v) => first <= v && v <= last),
      );
    expect(missed({ weight: 2, epsilon: 3 }, 0, 1e-12)).to.deep.equal([]);
  });

  it('refuse parameters outside their domain', () => {
    for (const { spec } of examples) expectRefusal({ ...spec, weight: -1 }, /weight/);
    for (const use of ['log-sum', 'log-sum-reweighted', 'smoothed-half'])
      expectRefusal({ use, epsilon: 0 }, /epsilon/);
    expectRefusal({ use: 'log-sum-reweighted', start: -1 }, /start/);
    expectRefusal({ use: 'mcp', gamma: 0 }, /gamma/);
    expectRefusal({ use: 'scad', gamma: 2 }, /gamma/);
  });
});
