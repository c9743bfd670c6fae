import { expect } from 'chai';
import { gaussianVector, relativeError, seededRandom } from '../../../bench/reproduce/instances.js';
import { instanceOf, logSumProblem } from '../../../bench/reproduce/papers/log-sum.js';
import { productsOf } from '../../../bench/reproduce/recovery.js';
import { groupLasso, lasso, minimize, PluginError, sparseLogistic } from '../../../index.js';
import { expectOptimal, planted } from '../../problems/sparse/optima.js';
import { adjointTimes, times } from '../by-hand.js';
import { logSumViolation } from './stationarity.js';

const known = planted();
const SOLVERS = [
  'cgist0',
  'cgist',
  'twist',
  'cg-momentum',
  'monotone-apg',
  'ipiano',
  'pdca-e',
  'sparsa',
  'davis-yin',
];

describe('the gradient methods with default options', () => {
  for (const algorithm of SOLVERS) {
    it(`solve a lasso in any units with ${algorithm}`, () => {
      const { A, b, lambda } = known.penalised(0.02);
      for (const [gain, size] of [
        [1, 1],
        [1e4, 1e-6],
        [1e-4, 1e6],
      ]) {
        const data = {
          A: { ...A, data: A.data.map((value) => gain * value) },
          b: b.map((value) => size * value),
          lambda: gain * size * lambda,
        };
        expectOptimal(lasso(data, { algorithm }).solveSync(), size ** 2 * known.penalisedOptimum(0.02));
      }
    });
  }
});

describe('rules that travel', () => {
  it('put Barzilai-Borwein and Cauchy steps on a logistic loss, for fewer products than a fixed step', () => {
    const { A } = known.penalised(0);
    const b = gaussianVector(seededRandom(2), 20).map(Math.sign);
    const [fixed, ...others] = ['fixed', 'barzilai-borwein', 'cauchy'].map((step) =>
      sparseLogistic({ A, b, lambda: 0.03 }, { algorithm: { use: 'forward-backward', step } }).solveSync(),
    );
    for (const last of others) {
      const slopes = adjointTimes(
        A,
        times(A, last.x).map((score, i) => b[i] / (1 + Math.exp(b[i] * score))),
      );
      slopes.forEach((slope, j) =>
        expect(slope / 0.03).to.be.closeTo(Math.sign(last.x[j]), last.x[j] === 0 ? 1.001 : 1e-3),
      );
      expectOptimal(last, fixed.objective);
      expect(productsOf(last)).to.be.below(productsOf(fixed) / 2);
    }
  });

  it('keep Cauchy steps from cycling on a single row', () => {
    const data = { A: [[3, -1, 2, 0.5, -2.5, 1.5, 1, -0.7]], b: [4], lambda: 0.3 };
    const algorithm = { use: 'forward-backward', step: 'cauchy' };
    expectOptimal(lasso(data, { algorithm }).solveSync(), 0.1 ** 2 / 2 + (0.3 * 3.9) / 3);
  });

  it('put Fletcher-Reeves momentum on log-sum', () => {
    const instance = instanceOf(seededRandom(1), 0, 0.1);
    const run = (algorithm) =>
      minimize(logSumProblem(instance, 0.1, 100), { algorithm, tolerance: 1e-9 }).solveSync();
    const plain = run('forward-backward');
    for (const use of ['cg-momentum', 'fista', 'pdca-e']) {
      const { x, iteration } = run({ use, momentum: 'fletcher-reeves' });
      expect(logSumViolation(instance, x, 0.1, 100), use).to.be.below(1e-7);
      expect(iteration, use).to.be.below(plain.iteration);
    }
  });

  const BASES = [
    ...SOLVERS,
    'forward-backward',
    'fista',
    'coordinate-descent',
    'working-set',
    'admm',
    'chambolle-pock',
    'douglas-rachford',
    'pd3o',
    'dca',
  ];
  for (const base of BASES) {
    it(`put continuation around ${base}`, () => {
      const last = lasso(known.penalised(1e-3), { algorithm: { use: 'continuation', base } }).solveSync();
      expectOptimal(last, known.penalisedOptimum(1e-3));
      expect(relativeError(last.x, known.x)).to.be.below(1e-3);
    });
  }

  it('put continuation on a group penalty, where it saves iterations', () => {
    const grouped = planted({ width: 3, active: 2 });
    const data = { ...grouped.penalised(1e-4), groupSizes: Array(16).fill(3) };
    const [plain, continued] = ['forward-backward', { use: 'continuation', base: 'forward-backward' }].map(
      (algorithm) => groupLasso(data, { algorithm }).solveSync(),
    );
    expectOptimal(continued, grouped.penalisedOptimum(1e-4));
    expect(continued.iteration).to.be.below(plain.iteration / 2);
  });
});

describe('an algorithm that cannot solve a problem', () => {
  const { A, b } = known.penalised(0.02);
  const pursuit = { use: 'basis-pursuit', A, b };
  const penalised = (penalty) => ({ use: 'sparse-recovery', A, b, penalty, lambda: 0.02 });
  for (const [algorithm, problem, missing, instead] of [
    ['cgist', penalised('l2'), 'ℓ1 or elastic-net', 'fista'],
    ['fista', pursuit, 'behind an operator', 'spgl1'],
    ['sparsa', pursuit, 'f(x) + g(x)', 'proximity-l1'],
    ['momentum-descent', penalised('l1'), 'without a regularizer', 'cg-momentum'],
    ['ipiano', penalised('l0'), 'weak convexity', 'monotone-apg'],
    ['nesta', penalised('log-sum'), 'convex penalties', 'pdca-e'],
    ['dual-adm', pursuit, 'orthogonal rows', 'nesta'],
    ['spgl1', penalised('l1'), '‖Ax − b‖ ≤ σ', 'cgist'],
    ['davis-yin', pursuit, 'without an operator', 'pd3o'],
  ]) {
    it(`says what is missing and what would do: ${algorithm}`, () => {
      const solve = () => minimize(problem, { algorithm }).solveSync();
      expect(solve)
        .to.throw(PluginError, missing)
        .with.property('message')
        .that.includes(algorithm)
        .and.includes(instead);
    });
  }
});
