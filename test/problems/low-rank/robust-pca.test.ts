import { expect } from 'chai';
import {
  distance,
  gaussianVector,
  norm,
  relativeError,
  seededRandom,
} from '../../../bench/reproduce/instances.js';
import { InputError, minimize, robustPca } from '../../../index.js';
import { planted, randomMask, singularValues, sumAbs, times } from './support.js';

describe('robustPca', () => {
  const { M, lowRank, sparse } = planted(50, 40, 2, 0.05);
  const dense = { data: gaussianVector(seededRandom(5), 120), shape: [12, 10] };
  const lambda = 0.3;

  it('finds the planted parts, and reports the objective of the parts that it returns', () => {
    const fit = robustPca({ M }, { tolerance: 1e-8 }).solveSync();
    expect(fit).to.deep.include({
      status: 'converged',
      rank: 2,
      shape: [50, 40],
      warnings: [],
      lowRank: fit.x,
    });
    expect(relativeError(fit.x, lowRank)).to.be.below(1e-6);
    expect(relativeError(fit.sparse, sparse)).to.be.below(1e-6);
    expect(
      relativeError(
        fit.x.map((value, i) => value + fit.sparse[i]),
        M.data,
      ),
    ).to.be.below(1e-15);
    const objective = sumAbs(singularValues(fit.x, fit.shape)) + sumAbs(fit.sparse) / Math.sqrt(50);
    expect(fit.objective).to.be.closeTo(objective, 1e-9 * objective);
  });

  for (const [name, extra] of [
    ['in full', {}],
    ['with missing entries', { mask: randomMask(dense, 0.8) }],
    ['with noise and missing entries', { mask: randomMask(dense, 0.8), sigma: 2 }],
  ]) {
    it(`never understates its excess, with any algorithm, ${name}`, async () => {
      const noise = { use: 'l2-ball', radius: extra.sigma ?? 0, mask: extra.mask };
      const blocks = ['nuclear', { use: 'l1', weight: lambda }, noise].map((fn) => ({ fn }));
      const best = minimize({ blocks, rhs: dense }, { tolerance: 1e-9 }).solveSync().objective;
      for (const algorithm of [undefined, 'parallel-splitting-1', 'two-step-fixed-point', 'chambolle-pock']) {
        let last;
        await robustPca({ M: dense, lambda, ...extra }, { algorithm, emit: { every: 7 } }).forEach(
          (event) => {
            expect(event.objective - best).to.be.within(-1e-7 * best, event.gap + 1e-7 * best);
            last = event;
          },
        );
        expect(last.status, algorithm).to.equal('converged');
        expect(last.objective).to.be.at.most(best * (1 + 1e-4));
      }
    });
  }

  it('leaves exactly sigma of noise', () => {
    const fit = robustPca({ M: dense, sigma: 2 }).solveSync();
    expect(
      distance(
        fit.x.map((value, i) => value + fit.sparse[i]),
        dense.data,
      ),
    ).to.be.closeTo(2, 1e-9);
    expect(norm(robustPca({ M: dense, sigma: 100 }).solveSync().x)).to.equal(0);
  });

  it('takes NaN as a mask, and fills those entries in', () => {
    const mask = randomMask(M, 0.85);
    const holed = { ...M, data: M.data.map((value, i) => (mask.data[i] ? value : NaN)) };
    const fit = robustPca({ M: holed }, { tolerance: 1e-7 }).solveSync();
    expect(fit.x).to.deep.equal(robustPca({ M, mask }, { tolerance: 1e-7 }).solveSync().x);
    expect(relativeError(fit.x, lowRank)).to.be.below(1e-4);
    expect(sumAbs(fit.sparse.filter((_, i) => !mask.data[i]))).to.equal(0);
  });

  it('recovers without convexity what the convex model cannot', () => {
    const hard = planted(50, 50, 9, 0.2);
    const fit = robustPca({ M: hard.M, nonconvex: true }).solveSync();
    expect(fit).to.include({ status: 'converged', rank: 9 }).and.not.have.property('gap');
    expect(relativeError(fit.x, hard.lowRank)).to.be.below(1e-3);
    expect(relativeError(robustPca({ M: hard.M }).solveSync().x, hard.lowRank)).to.be.above(0.05);
  });

  it('keeps huge outliers out of L without convexity, with missing entries too', () => {
    const wild = planted(60, 60, 3, 0.05, 500);
    for (const mask of [undefined, randomMask(wild.M, 0.8)]) {
      const fit = robustPca({ M: wild.M, mask, nonconvex: true }, { maxIterations: 1000 }).solveSync();
      expect(relativeError(fit.x, wild.lowRank)).to.be.below(1e-2);
    }
  });

  it('takes the same steps in any units', () => {
    for (const nonconvex of [false, true]) {
      const fit = robustPca({ M, nonconvex }).solveSync();
      for (const unit of [2 ** -30, 2 ** 30]) {
        const other = robustPca({ M: times(unit, M), nonconvex }).solveSync();
        expect(other.iteration).to.equal(fit.iteration);
        expect(
          relativeError(
            other.x.map((value) => value / unit),
            fit.x,
          ),
        ).to.be.below(1e-8);
      }
    }
  });

  it('returns a stack of frames in its own shape', () => {
    const fit = robustPca({ M: { ...M, shape: [50, 5, 8] } }).solveSync();
    expect(fit).to.deep.include({ shape: [50, 5, 8], x: robustPca({ M }).solveSync().x });
  });

  it('starts from an event or from an L', () => {
    const fit = robustPca({ M }).solveSync();
    expect(robustPca({ M }, { start: fit, tolerance: 1e-3 }).solveSync().iteration).to.equal(0);
    expect(robustPca({ M }, { start: lowRank, maxIterations: 0 }).solveSync().x).to.deep.equal(lowRank);
  });

  it('solves a zero matrix, one row and one entry', () => {
    for (const small of [
      [
        [0, 0],
        [0, 0],
      ],
      [[1, -2, 3]],
      [[5]],
    ])
      expect(robustPca({ M: small }).solveSync().status).to.equal('converged');
  });

  for (const [data, message] of [
    [{ M: [1, 2] }, /real matrix or a stack/],
    [{ M: [[1, Infinity]] }, /M\[0\]\[1\] is Infinity/],
    [{ M: [[NaN, NaN]] }, /every entry of M is missing/],
    [{ M: [[1, 2]], mask: [[1], [1]] }, /mask is 2 × 1, but M is 1 × 2/],
    [{ M: [[1, 2]], nonconvex: true, penalty: 'l0' }, /not both/],
  ])
    it(`refuses input with ${message}`, () =>
      void expect(() => robustPca(data).solveSync()).to.throw(InputError, message));
});
