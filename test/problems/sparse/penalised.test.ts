import { expect } from 'chai';
import {
  gaussianMatrix,
  gaussianVector,
  relativeError,
  seededRandom,
} from '../../../bench/reproduce/instances.js';
import { instanceOf } from '../../../bench/reproduce/papers/log-sum.js';
import { dantzigSelector, groupLasso, InputError, sparseRecovery } from '../../../index.js';
import { logSum } from '../../../plugins/index.js';
import { slopeOf } from '../../algorithms/by-hand.js';
import { logSumViolation } from '../../algorithms/gradient/stationarity.js';
import { dantzigOptimum, expectOptimal, planted } from './optima.js';

describe('groupLasso', () => {
  const known = planted({ width: 3, active: 3 });
  const data = { ...known.penalised(0.05), groupSizes: Array(16).fill(3) };

  it('finds a planted optimum, with the other groups exactly 0', () => {
    const last = groupLasso(data).solveSync();
    expectOptimal(last, known.penalisedOptimum(0.05));
    expect([...last.x].map(Boolean)).to.deep.equal([...known.x].map(Boolean));
  });

  it('fits an intercept, which it does not penalise, and certifies the fit', () => {
    const last = groupLasso({ ...data, b: data.b.map((value) => value + 70), intercept: true }).solveSync();
    expectOptimal(last, known.penalisedOptimum(0.05));
    expect(last.gap).to.be.at.most(1e-6 * last.objective);
    expect(last.intercept).to.be.closeTo(70, 1e-3);
    expect(relativeError(last.x, known.x)).to.be.below(1e-3);
  });

  it('fits an intercept as fast in any units of A', () => {
    for (const unit of [1e-8, 1e8]) {
      const A = [
        [1, 0],
        [0, 1],
        [1, 1],
        [2, 1],
      ];
      const inUnits = (size) =>
        groupLasso(
          {
            A: A.map((row) => row.map((value) => size * value)),
            b: [1, 2, 3, 4],
            lambda: 0.1 * size,
            groupSizes: [1, 1],
            intercept: true,
          },
          { tolerance: 1e-10 },
        ).solveSync();
      const [plain, scaled] = [inUnits(1), inUnits(unit)];
      expect(scaled.iteration).to.be.below(500);
      expect(scaled.intercept).to.be.closeTo(plain.intercept, 1e-4);
    }
  });

  it('multiplies λ by the weights of the groups', () => {
    const last = groupLasso({ ...data, lambda: 0.01, groupWeights: Array(16).fill(5) }).solveSync();
    expectOptimal(last, known.penalisedOptimum(0.05));
  });

  it('refuses groups that do not fit', () => {
    expect(() => groupLasso({ ...data, groupSizes: [3, 4] }).solveSync()).to.throw(InputError, /7.*48/);
    expect(() => groupLasso({ ...data, groupWeights: [1] }).solveSync()).to.throw(InputError, /1 values.*16/);
  });
});

describe('sparseRecovery', () => {
  const { A, b, truth } = instanceOf(seededRandom(1), 0, 0.1);

  it('is the lasso by default', () => {
    const known = planted();
    expectOptimal(sparseRecovery(known.penalised(0.05)).solveSync(), known.penalisedOptimum(0.05));
  });

  it("takes the penalty's weight from lambda or from its spec, but not from both", () => {
    for (const given of [
      { penalty: { use: 'log-sum', epsilon: 0.1 }, lambda: 0.01 },
      { penalty: logSum({ epsilon: 0.1 }), lambda: 0.01 },
      { penalty: logSum({ epsilon: 0.1, weight: 0.01 }) },
    ]) {
      const { x } = sparseRecovery({ A, b, ...given }, { tolerance: 1e-9 }).solveSync();
      expect(logSumViolation({ A, b }, x, 0.1, 100)).to.be.below(1e-7);
    }
    expect(() => sparseRecovery({ A, b, penalty: { use: 'l1', weight: 1 }, lambda: 1 }).solveSync()).to.throw(
      InputError,
      'leave lambda out',
    );
  });

  for (const penalty of ['mcp', 'scad']) {
    it(`recovers a signal without bias under ${penalty}`, () => {
      const { status, x } = sparseRecovery({ A, b, penalty, lambda: 0.03 }, { tolerance: 1e-9 }).solveSync();
      expect(status).to.equal('converged');
      expect(relativeError(x, truth)).to.be.below(1e-6);
    });
  }
});

describe('dantzigSelector', () => {
  const random = seededRandom(1);

  for (const [rows, columns] of [
    [10, 20],
    [30, 8],
  ]) {
    const system = { A: gaussianMatrix(random, rows, columns), b: gaussianVector(random, rows) };

    it(`matches the simplex method on ${rows} × ${columns}, within its constraint`, () => {
      const last = dantzigSelector({ ...system, lambda: 1 }).solveSync();
      expectOptimal(last, dantzigOptimum({ ...system, lambda: 1 }));
      expect(Math.max(...slopeOf(system, last.x).map(Math.abs))).to.be.below(1 + 1e-4);
    });

    it(`matches it in the penalised form on ${rows} × ${columns}`, () => {
      const data = { ...system, lambda: 2, penalised: true };
      expectOptimal(dantzigSelector(data).solveSync(), dantzigOptimum(data));
    });
  }
});
