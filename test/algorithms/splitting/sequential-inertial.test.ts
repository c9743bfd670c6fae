import { expect } from 'chai';
import { Matrix, solve } from 'ml-matrix';
import { divergesAt, eventsOf, minimiserOf, NEGATED, runFor } from '../../../bench/reproduce/block-runs.js';
import {
  dot,
  joined,
  minus,
  mix,
  singularValues,
  softThreshold,
  times,
  transposeTimes,
} from '../../../bench/reproduce/dense-algebra.js';
import { asDense, asMatrix, distance, norm } from '../../../bench/reproduce/instances.js';
import {
  coupled,
  decomposition,
  PRINTED_SCLI,
  SPLI,
} from '../../../bench/reproduce/papers/sequential-inertial-admm.js';
import { minimize, PluginError } from '../../../index.js';
import { expectClose, expectRule, expectSameIterates, warningsOf } from './quadratic-blocks.js';

const METHODS = ['spli-admm', 'scli-admm'];

describe('sequential inertial ADMM', () => {
  const convex = coupled('l1');
  const { A, B, b } = convex;
  const imageOf = (C, [first, second, y]) => mix([1, times(C[0], first)], [1, times(C[1], second)], [1, y]);
  const start = {
    blocks: [20, 20, 100].map((size) => new Float64Array(size)),
    multiplier: new Float64Array(100),
  };

  const lassoSolution = () => {
    const [first, second] = [0, 1].map((i) => asMatrix(A[i]).sub(asMatrix(B[i])));
    const weighted = solve(Matrix.eye(100).add(second.mmul(second.transpose())), first);
    return minimiserOf({
      smooth: {
        use: 'quadratic',
        Q: first.transpose().mmul(weighted),
        q: mix([-1, transposeTimes(asDense(weighted), b)]),
      },
      regularizer: 'l1',
    });
  };

  for (const use of METHODS) {
    it(`follows the closed forms of ${use}`, () => {
      const [beta, tau, theta] = [3, 10, 0.3];
      // The library's ‖Aⱼ‖ is an estimate, so take the step that it reports.
      const squares = JSON.stringify(minimize(convex.problem, { algorithm: use }).describe())
        .match(/(?<="step":)[\d.]+/g)
        .map((step) => 1 / Number(step));
      A.forEach((Aj, j) => expect(squares[j] / singularValues(Aj)[0] ** 2).to.be.within(1 - 1e-9, 1.03));
      return expectRule(
        { ...convex, start },
        { use, penalty: beta, damping: tau, inertia: theta },
        ({ blocks, multiplier }, before) => {
          const x = [...blocks];
          for (const j of [0, 1]) {
            const mu = tau + beta * squares[j];
            const pull = mix([1, multiplier], [beta, minus(imageOf(A, x), b)]);
            const bracket = mix(
              [mu + tau * theta, x[j]],
              [-tau * theta, before.blocks[j]],
              [-1, transposeTimes(B[j], imageOf(B, x))],
              [-1, transposeTimes(A[j], pull)],
            );
            x[j] = j === 0 ? softThreshold(mix([1 / mu, bracket]), 1 / mu) : mix([1 / (1 + mu), bracket]);
          }
          const withoutY = x.with(2, start.multiplier);
          const e = mix(
            [tau, x[2]],
            [-1, imageOf(B, withoutY)],
            [-beta, minus(imageOf(A, withoutY), b)],
            [-1, multiplier],
          );
          x[2] =
            use === 'spli-admm' ? mix([1 / (1 + tau + beta), e]) : mix([1 / (tau + beta), minus(e, x[2])]);
          return { blocks: x, multiplier: mix([1, multiplier], [beta, minus(imageOf(A, x), b)]) };
        },
      );
    });

    it(`reaches a critical point of the coupled ℓ½ problem sooner with inertia, as ${use}`, () => {
      const { steps } = coupled();
      expect(steps(use, 0.3)).to.be.below(Math.min(500, steps(use, 0)));
    });

    it(`solves the lasso that the convex problem reduces to, as ${use} and by its defaults`, () => {
      const best = lassoSolution();
      expect(norm(best)).to.be.above(1);
      expect(
        distance(
          runFor(convex.problem, { use, penalty: 10, damping: 10, inertia: 0.15 }, 800).blocks[0],
          best,
        ),
      ).to.be.below(1e-7);
      const { status, warnings, blocks } = minimize(convex.problem, {
        algorithm: use,
        tolerance: 1e-9,
        maxIterations: 5000,
      }).solveSync();
      expect({ status, warnings }).to.deep.equal({ status: 'converged', warnings: [] });
      expectClose(blocks[0], best, 1e-6);
    });

    it(`never raises its merit function within the proven range, as ${use}`, async () => {
      const { problem } = coupled();
      const lipschitz =
        singularValues({
          data: joined(B.map((Bj) => asDense(asMatrix(Bj).transpose()).data)),
          shape: [40, 100],
        })[0] **
          2 +
        1;
      const damping = (1.01 * (2 + lipschitz)) / 0.4;
      const penalty = 1.01 * Math.max(3, 6 / (0.3 * damping)) * (lipschitz ** 2 + damping ** 2);
      const algorithm = { use, penalty, damping, inertia: 0.3 };
      expect(warningsOf(problem, algorithm)).to.deep.equal([]);
      const events = await eventsOf(problem, algorithm, 1000);
      const merits = events.slice(1).map(({ objective, blocks, multiplier, x }, k) => {
        const r = minus(imageOf(A, blocks), b);
        return (
          objective +
          dot(multiplier, r) +
          (penalty / 2) * dot(r, r) +
          0.15 * damping * distance(x, events[k].x) ** 2
        );
      });
      expect(merits.slice(1).filter((merit, k) => merit > merits[k])).to.deep.equal([]);
    });
  }

  const small = decomposition(12, 1, 0.05).problem;

  it('is the same in both forms when the damping makes up for the Hessian in the last block', async () => {
    await expectSameIterates(small, SPLI, { ...PRINTED_SCLI, lastDamping: 1001 });
    const apart = { ...convex.problem, coupling: { use: 'least-squares', operators: [...B, null] } };
    await expectSameIterates(apart, SPLI, PRINTED_SCLI);
  });

  it('is the same with the smooth term on the last block as with it in the coupling', async () => {
    const own = {
      blocks: small.blocks.with(2, {
        fn: { use: 'squared-l2', centre: small.coupling.b, weight: 1000 },
        operator: NEGATED,
      }),
      rhs: small.rhs,
    };
    const [ours, expected] = [own, small].map((problem) => runFor(problem, SPLI, 25).x);
    expectClose(ours, expected);
  });

  it('is ADMM without a coupling, inertia and damping', () => {
    const problem = { blocks: [{ fn: 'l1' }, { fn: 'squared-l2' }], rhs: b };
    return expectSameIterates(problem, { ...SPLI, inertia: 0, damping: 0 }, { use: 'admm', penalty: 5 });
  });

  it('diverges when linearized with the printed damping, and not with its own', () => {
    expect(divergesAt(small, PRINTED_SCLI, 20)).to.be.at.most(10);
    expect(divergesAt(small, { ...SPLI, use: 'scli-admm' }, 200)).to.equal(Infinity);
  });

  it('is the only ADMM that takes a coupling', () => {
    expect(() => runFor(small, 'admm', 1)).to.throw(PluginError, 'coupling');
  });
});
