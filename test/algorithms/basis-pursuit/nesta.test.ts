import { expect } from 'chai';
import {
  applied,
  distance,
  gaussianMatrix,
  gaussianVector,
  norm,
  orthonormalRows,
  seededRandom,
  sparseSignal,
} from '../../../bench/reproduce/instances.js';
import { instanceOf, planned } from '../../../bench/reproduce/papers/nesta.js';
import { transposed } from '../../../bench/reproduce/recovery.js';
import { basisPursuit, dantzigSelector, lasso, minimize, prox } from '../../../index.js';
import {
  dantzigOptimum,
  differenceRows,
  expectOptimal,
  leastL1,
  planted,
} from '../../problems/sparse/optima.js';
import {
  adjointTimes,
  clip,
  expectIterates,
  iteratesOf,
  minus,
  plus,
  repeated,
  scaled,
  shrinkLength,
  times,
  zeros,
} from '../by-hand.js';

const core = (smoothing) => ({ use: 'nesta', smoothing, stages: 1 });
const huber = (x, mu) =>
  x.reduce((sum, v) => sum + (Math.abs(v) < mu ? (v * v) / (2 * mu) : Math.abs(v) - mu / 2), 0);

describe('nesta', () => {
  const random = seededRandom(1);
  const A = orthonormalRows(random, 12, 32);
  const b = times(
    A,
    sparseSignal(random, 32, 5, () => 5 * random.normal()),
  );
  const project = (q, sigma) => plus(q, 1, adjointTimes(A, shrinkLength(minus(b, times(A, q)), sigma)));

  /** One stage of the three sequences, which ends when the smoothed norm has settled. */
  function stageByHand(anchor, mu, sigma, settling, most) {
    let [x, sum] = [anchor, zeros(32)];
    const [outputs, values] = [[], []];
    for (let k = 0; k < most; k++) {
      const [gradient, value, recent] = [clip(scaled(1 / mu, x), 1), huber(x, mu), values.slice(-10)];
      const y = project(plus(x, -mu, gradient), sigma);
      sum = plus(sum, (k + 1) / 2, gradient);
      x = plus(y, 2 / (k + 3), minus(project(plus(anchor, -mu, sum), sigma), y));
      outputs.push(y);
      values.push(value);
      if (Math.abs((value * recent.length) / recent.reduce((p, q) => p + q, 0) - 1) < settling && k > 0)
        break;
    }
    return outputs;
  }

  for (const sigma of [0, 0.3]) {
    const problem = { use: 'basis-pursuit', A, b, sigma };
    const anchor = adjointTimes(A, b);

    it(`follows Nesterov's three sequences for σ = ${sigma}, with or without an identity for W`, async () => {
      const expected = stageByHand(anchor, 0.05, sigma, 0, 150);
      await expectIterates(problem, core(0.05), expected, { within: 1e-10 });
      await expectIterates({ ...problem, analysis: 'identity' }, core(0.05), expected, { within: 1e-10 });
    });

    it(`lowers μ and δ geometrically from stage to stage for σ = ${sigma}`, async () => {
      const first = Math.max(...anchor.map(Math.abs));
      const expected = [];
      for (const t of [1, 2, 3])
        expected.push(
          ...stageByHand(
            expected.at(-1) ?? anchor,
            first * (0.01 / first) ** (t / 3),
            sigma,
            0.1 * 1e-5 ** (t / 3),
            500,
          ),
        );
      await expectIterates(problem, { use: 'nesta', smoothing: 0.01, settling: 1e-6, stages: 3 }, expected, {
        within: 1e-9,
      });
    });
  }

  it('projects on the boundary of the constraint for any A, by a factorisation or by products alone', () => {
    const [wide, target, q] = [
      gaussianMatrix(random, 60, 200),
      gaussianVector(random, 60),
      gaussianVector(random, 200),
    ];
    const products = {
      shape: wide.shape,
      apply: (out, x) => out.set(times(wide, x)),
      adjoint: (out, y) => out.set(adjointTimes(wide, y)),
    };
    const [direct, iterative] = [wide, products].map((operator) =>
      prox({ use: 'residual-ball', A: operator, b: target, radius: 0.5 }, q),
    );
    expect(distance(times(wide, direct), target)).to.be.closeTo(0.5, 0.5e-10);
    expect(distance(direct, iterative)).to.be.below(1e-9 * norm(direct));
  });

  describe('on a partial DCT', () => {
    const data = instanceOf(seededRandom(1), 1024, 20);
    const problem = { use: 'basis-pursuit', ...data };

    it('takes the same steps in the transform domain, for two products each', async () => {
      await expectIterates(
        problem,
        core(0.2),
        await iteratesOf(problem, { ...core(0.2), transformDomain: false }, 200),
      );
      const { counts, iteration } = basisPursuit(data, planned(0.2, 1e-6, 1)).solveSync();
      expect(counts.operator + counts.adjoint).to.be.closeTo(2 * iteration, 4);
    });

    it('keeps the bound 2L‖x* − x₀‖²/(k + 1)²', async () => {
      const smooth = {
        use: 'function',
        value: (x) => huber(x, 0.2),
        gradient: (out, x) => out.set(clip(scaled(5, x), 1)),
        lipschitz: 5,
        convex: true,
      };
      const regularizer = { use: 'residual-ball', A: data.A, b: data.b, radius: data.sigma };
      const { x: best } = minimize(
        { smooth, regularizer },
        { algorithm: 'fista', tolerance: 1e-10 },
      ).solveSync();
      const bound = 2 * 5 * distance(best, applied(transposed(data.A), data.b)) ** 2;
      const ratios = (await iteratesOf(problem, core(0.2), 500)).map(
        (y, k) => ((huber(y, 0.2) - huber(best, 0.2)) * (k + 1) ** 2) / bound,
      );
      expect(Math.max(...ratios)).to.be.within(0.1, 1);
    });
  });

  describe('with default options', () => {
    const options = { algorithm: 'nesta' };

    it('solves the penalised form', () => {
      const known = planted();
      expectOptimal(lasso(known.penalised(0.1), options).solveSync(), known.penalisedOptimum(0.1));
    });

    it('solves total variation, alone and with ℓ1', () => {
      const composite = [
        { fn: { use: 'point', at: b }, operator: A },
        { fn: 'l1', operator: 'difference' },
      ];
      expectOptimal(minimize({ composite }, options).solveSync(), leastL1({ A, b }, differenceRows(32), 0));
      expectOptimal(
        minimize({ regularizer: 'l1', composite }, options).solveSync(),
        leastL1({ A, b }, differenceRows(32)),
      );
    });

    it('solves isotropic total variation as a primal-dual method does', () => {
      const image = repeated(144, (i) => (i % 12 > 3 && i > 60 ? 5 : 1));
      const indices = repeated(48, (i) => 3 * i + (i % 2));
      const operator = { use: 'compose', operators: [{ use: 'select', indices }, 'dct'], shape: [12, 12] };
      const ball = { use: 'l2-ball', centre: applied(operator, image), radius: 0.5 };
      const problem = {
        composite: [
          { fn: ball, operator },
          { fn: 'l21', operator: 'gradient' },
        ],
      };
      const reference = minimize(problem, { algorithm: 'chambolle-pock', tolerance: 1e-8 }).solveSync();
      const last = minimize(problem, { ...options, tolerance: 1e-4 }).solveSync();
      expect(last.status).to.equal('converged');
      expect(last.objective).to.be.closeTo(reference.objective, 1e-4 * reference.objective);
    });

    it('solves the penalised Dantzig selector', () => {
      const data = { A, b, lambda: 0.02, penalised: true };
      expectOptimal(dantzigSelector(data, options).solveSync(), dantzigOptimum(data));
    });
  });
});
