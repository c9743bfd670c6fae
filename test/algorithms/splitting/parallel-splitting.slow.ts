import { expect } from 'chai';
import { divergesAt, near, runUntil, stepsUntil } from '../../../bench/reproduce/block-runs.js';
import { rankOf } from '../../../bench/reproduce/dense-algebra.js';
import { relativeError } from '../../../bench/reproduce/instances.js';
import { clip, synthetic } from '../../../bench/reproduce/papers/parallel-splitting.js';

describe("Tao's experiments", () => {
  it('decompose a matrix of size 100, on which the plain Jacobi method diverges', () => {
    const { problem, methods, lowRank, sparse } = synthetic(100);
    for (const [method, most] of [
      [methods.first, 150],
      [methods.second, 500],
    ]) {
      const { status, blocks } = runUntil(problem, method, near(lowRank, 1e-3), most);
      expect(status).to.equal('stopped');
      expect(relativeError(blocks[1], sparse)).to.be.below(1e-4);
      expect(rankOf({ data: blocks[0], shape: [100, 100] })).to.equal(5);
      expect(stepsUntil(problem, method, near(lowRank, 1e-8), 3000)).to.be.at.most(3000);
    }
    expect(divergesAt(problem, { ...methods.first, weights: 1 }, 100)).to.be.below(100);
  });

  it('decompose a matrix of size 500', () => {
    const { problem, methods, lowRank } = synthetic(500);
    for (const [method, most] of [
      [methods.first, 120],
      [methods.second, 80],
    ]) {
      const { status, blocks } = runUntil(problem, method, near(lowRank, 1.05e-3), most);
      expect(status).to.equal('stopped');
      expect(rankOf({ data: blocks[0], shape: [500, 500] })).to.equal(25);
    }
  });

  it('find the background of a video with missing pixels', () => {
    const { methods, after100 } = clip();
    const { rank, residual, error } = after100(methods.first);
    expect(rank).to.equal(2);
    expect(residual).to.be.at.most(2.5e-3);
    expect(error).to.be.at.most(2e-3);
  });
});
