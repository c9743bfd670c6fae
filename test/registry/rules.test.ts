import { expect } from 'chai';
import { lasso, minimize } from '../../index.js';
import { checkAlgorithm, checkStepRule } from '../../testing/index.js';
import { regression } from '../core/support.js';
import { specsOf, titleOf } from './support.js';

const data = regression(12, 6);
const solution = lasso(data, { algorithm: 'coordinate-descent', tolerance: 1e-14 }).solveSync().x;

function expectSolution(x, expected = solution) {
  expected.forEach((value, i) => expect(x[i]).to.be.closeTo(value, 1e-3));
}

function eachOf(kind, claim, test) {
  describe(`every ${kind} plugin`, () => {
    for (const spec of specsOf(kind)) it(`${titleOf({ spec })} ${claim}`, () => test(spec));
  });
}

const solving = (algorithm, family = 'lasso') =>
  checkAlgorithm(algorithm, { families: [family], checks: ['optimum', 'units', 'checkpoint'] });
const SOLVES = 'solves a problem in any units, and resumes exactly';

eachOf('step', 'conforms', (spec) => checkStepRule(spec));

eachOf('momentum', SOLVES, (momentum) =>
  solving({ use: momentum.use === 'anderson' ? 'fista' : 'cg-momentum', momentum }),
);

eachOf('acceptance', SOLVES, (acceptance) => solving({ use: 'inexact-inertial-admm', acceptance }));

eachOf('inner-solver', 'solves a lasso inside an inexact method', (solver) => {
  const { status, x } = lasso(data, { algorithm: { use: 'inexact-inertial-admm', solver } }).solveSync();
  expect(status).to.equal('converged');
  expectSolution(x);
});

eachOf('stop', 'ends a lasso near its solution', (stop) => {
  const { status, x, iteration } = lasso(data, { algorithm: 'fista', stop }).solveSync();
  expect([status, iteration < 1000]).to.deep.equal(['stopped', true]);
  expectSolution(x);
});

/** The lasso as two blocks with x − z = 0. */
function solveSplit(algorithm) {
  const fit = { use: 'least-squares', A: data.A, b: data.b };
  const blocks = [
    { fn: fit },
    { fn: { use: 'l1', weight: data.lambda }, operator: { use: 'identity', scale: -1 } },
  ];
  const { status, blocks: found } = minimize({ blocks }, { algorithm }).solveSync();
  expect(status).to.equal('converged');
  for (const block of found) expectSolution(block);
}

const PENALTY_HOSTS = {
  'adaptive-primal-dual': (step) => ({ use: 'chambolle-pock', step }),
  'adaptive-proximal': (tuning) => ({ use: 'jacobi-proximal-admm', tuning }),
  'optimal-penalty': (rule) => ({ use: 'admm', penalty: { ...rule, strongConvexity: 1 } }),
};

eachOf('penalty', 'solves a split lasso', (penalty) =>
  solveSplit(PENALTY_HOSTS[penalty.use]?.(penalty) ?? { use: 'admm', penalty }),
);

eachOf('block-solver', 'solves a split lasso', (solver) =>
  solveSplit({ use: 'admm', solver: solver.use === 'metric' ? [null, solver] : [solver, null] }),
);

eachOf('linear-solver', 'gives one answer to a deconvolution, and to 42 times it', (solver) => {
  const A = { use: 'convolution', kernel: [1, 3, 0.5] };
  const problem = (weight) => ({
    shape: [12],
    smooth: { use: 'least-squares', A, b: data.b, weight },
    regularizer: { use: 'l1', weight },
  });
  const expected = minimize(problem(1), { algorithm: 'fista', tolerance: 1e-13 }).solveSync().x;
  for (const weight of [1, 42]) {
    const pipeline = minimize(problem(weight), {
      algorithm: { use: 'admm', solver: { use: 'exact', solver } },
      tolerance: 1e-9,
    });
    expect(JSON.stringify(pipeline.describe().plugins)).to.include(
      `"kind":"linear-solver","name":"${solver.use}"`,
    );
    const { status, x } = pipeline.solveSync();
    expect(status).to.equal('converged');
    expectSolution(x, expected);
  }
});
