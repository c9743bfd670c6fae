import { expect } from 'chai';
import { minimiserOf, runFor } from '../../../bench/reproduce/block-runs.js';
import { minus, mix, scaledMatrix, times } from '../../../bench/reproduce/dense-algebra.js';
import { norm } from '../../../bench/reproduce/instances.js';
import { basisPursuit, inertial, lasso, linearized, minimize, PluginError, relaxed } from '../../../index.js';
import { ON_PURSUIT, ON_LASSO, A, pursuit, b, regression } from './family.js';
import { expectSameIterates } from './quadratic-blocks.js';

const UNITS = [
  [1, 1],
  [1e-6, 1e6],
  [1e6, 1e-6],
  [1e-8, 1e-8],
  [1e8, 1e8],
];
const l1Norm = (x) => x.reduce((sum, value) => sum + Math.abs(value), 0);

/** Each run converges to the optimum without a warning, in about as many iterations whatever the units. */
function expectSolvedInAnyUnits(solve, optimum) {
  const counts = UNITS.map(([ofA, ofB]) => {
    const { status, warnings, iteration, objective } = solve(ofA, ofB);
    expect({ status, warnings }, `A·${ofA}, b·${ofB}`).to.deep.equal({ status: 'converged', warnings: [] });
    expect(objective / optimum(ofA, ofB)).to.be.closeTo(1, 2e-6);
    return iteration;
  });
  expect(Math.max(...counts), counts.join()).to.be.at.most(1.5 * Math.min(...counts));
}

describe('the splitting methods with default options', () => {
  const best = minimiserOf(regression);
  const optimum = norm(minus(times(A, best), b)) ** 2 / 2 + 2 * l1Norm(best);

  for (const algorithm of ON_LASSO) {
    it(`${algorithm} solves a lasso in any units`, () =>
      expectSolvedInAnyUnits(
        (ofA, ofB) =>
          lasso(
            { A: scaledMatrix(ofA, A), b: mix([ofB, b]), lambda: 2 * ofA * ofB },
            { algorithm, maxIterations: 5000 },
          ).solveSync(),
        (_, ofB) => optimum * ofB ** 2,
      ));
  }

  for (const algorithm of ON_PURSUIT) {
    it(`${algorithm} solves basis pursuit in any units`, () =>
      expectSolvedInAnyUnits(
        (ofA, ofB) =>
          basisPursuit(
            { A: scaledMatrix(ofA, A), b: mix([ofB, pursuit.b]) },
            { algorithm, maxIterations: 5000 },
          ).solveSync(),
        (ofA, ofB) => (l1Norm(pursuit.truth) * ofB) / ofA,
      ));
  }
});

describe('the variants', () => {
  const neutral = {
    inertia: (base) => inertial(base, 0),
    relaxation: (base) => relaxed(base, 1),
    linearization: linearized,
  };
  const active = {
    inertia: (base) => inertial(base, 0.1),
    relaxation: (base) => relaxed(base, 0.8),
    linearization: linearized,
  };
  /** These have inertia or relaxation of their own, which the variant replaces. */
  const plain = {
    'relaxed-admm': { relaxation: 1 },
    'inertial-admm': { inertia: 0, relaxation: 1 },
    'inertial-douglas-rachford': { inertia: 0, relaxation: 1 },
    'inertial-proximal-admm': { inertia: 0 },
    'inexact-inertial-admm': { inertia: 0 },
    'inexact-douglas-rachford': { inertia: 0 },
  };

  for (const use of new Set([...ON_LASSO, ...ON_PURSUIT])) {
    const base = { use, ...plain[use] };
    it(`of ${use} are the base method when neutral and converge when not, and those it lacks are refused`, async () => {
      const offered = minimize(regression, { algorithm: base }).describe().variants;
      for (const [variant, vary] of Object.entries(neutral)) {
        if (!offered.includes(variant)) {
          expect(() => runFor(regression, vary(base), 1)).to.throw(PluginError, variant);
          continue;
        }
        if (variant !== 'linearization') await expectSameIterates(regression, vary(base), base);
        if (variant !== 'linearization')
          expect(runFor(regression, active[variant](base), 8).x).to.not.deep.equal(
            runFor(regression, base, 8).x,
          );
        const { status } = minimize(regression, {
          algorithm: active[variant](base),
          tolerance: 1e-4,
          maxIterations: 10_000,
        }).solveSync();
        expect(status, variant).to.equal('converged');
      }
    });
  }

  it('make the named methods from ADMM', async () => {
    await expectSameIterates(regression, relaxed('admm', 1.6), 'relaxed-admm');
    await expectSameIterates(regression, linearized('admm'), 'linearized-admm');
    await expectSameIterates(regression, inertial(relaxed('admm', 1.2), 0.2), {
      use: 'inertial-admm',
      relaxation: 1.2,
    });
    await expectSameIterates(regression, inertial(relaxed('douglas-rachford', 1.2), 0.2), {
      use: 'inertial-douglas-rachford',
      relaxation: 1.2,
    });
  });
});
