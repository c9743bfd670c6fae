import { expect } from 'chai';
import { inertial, lasso, linearized, minimize, PluginError, relaxed } from '../../index.js';
import { checkAlgorithm } from '../../testing/index.js';
import { lassoObjective, regression } from '../core/support.js';
import { algorithms } from './support.js';

/** What `work` gives, or nothing if the algorithm says that it needs something else. */
function unlessRefused(work) {
  try {
    return work();
  } catch (error) {
    if (error instanceof PluginError && error.message.includes('needs')) return undefined;
    throw error;
  }
}

describe('every registered algorithm', () => {
  for (const name of algorithms) it(`${name} conforms`, () => checkAlgorithm(name));
});

describe('every variant that an algorithm offers on a lasso', () => {
  const variants = { inertia: inertial, relaxation: relaxed, linearization: linearized };
  for (const name of algorithms) {
    const offered = unlessRefused(() => lasso(regression(), { algorithm: name }).describe())?.variants ?? [];
    for (const variant of offered) {
      it(`${name} with ${variant} finds the optimum, and resumes exactly`, () =>
        checkAlgorithm(variants[variant](name), { families: ['lasso'], checks: ['optimum', 'checkpoint'] }));
    }
  }
});

describe('whichever algorithm accepts it', () => {
  /** The last event of each algorithm that accepts the problem, all of which must converge. */
  function answers(pose) {
    const found = algorithms.flatMap((algorithm) => {
      const last = unlessRefused(() => pose({ algorithm }).solveSync());
      return last ? [{ algorithm, ...last }] : [];
    });
    expect(found.length).to.be.above(10);
    expect(
      found.filter(({ status }) => status !== 'converged').map(({ algorithm }) => algorithm),
    ).to.deep.equal([]);
    return found;
  }

  const smooth = { use: 'least-squares', b: [0, 1] };
  for (const [form, penalty] of Object.entries({
    'a prox': { regularizer: { use: 'tv', weight: 0.25 } },
    'ℓ1 behind an operator': { composite: [{ fn: { use: 'l1', weight: 0.25 }, operator: 'difference' }] },
  })) {
    it(`TV denoising of [0, 1] at λ = 0.25 gives [0.25, 0.75], with TV as ${form}`, () => {
      for (const { algorithm, x } of answers((options) => minimize({ smooth, ...penalty }, options)))
        expect(Math.hypot(x[0] - 0.25, x[1] - 0.75), algorithm).to.be.below(1e-3);
    });
  }

  it('a constant column beside an intercept gets 0, and the rest are those of the centred lasso', () => {
    const { A, b, lambda } = regression(12, 6);
    const centre = (values) => values.map((v) => v - values.reduce((sum, u) => sum + u) / values.length);
    const columns = A[0].map((_, j) => centre(A.map((row) => row[j])));
    const centred = { A: A.map((_, i) => columns.map((column) => column[i])), b: centre(b), lambda };
    const optimum = lassoObjective(centred, lasso(centred, { tolerance: 1e-12 }).solveSync().x);
    const data = { A: A.map((row) => [...row, 3]), b, lambda, intercept: true };
    for (const { algorithm, x, intercept } of answers((options) => lasso(data, options))) {
      expect(Math.abs(x[6]), algorithm).to.be.below(1e-5);
      const reached = lassoObjective({ ...data, b: b.map((v) => v - intercept) }, x);
      expect(reached, algorithm).to.be.closeTo(optimum, 1e-6 * optimum);
    }
  });
});
