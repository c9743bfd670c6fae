import { expect } from 'chai';
import { relativeError } from '../../../bench/reproduce/instances.js';
import { alignImages, robustPca } from '../../../index.js';
import { misalignedViews, planted, singularValues, waves } from './support.js';

describe('robustPca at size', () => {
  it('solves 20,000 × 20 in far less memory than the 3.2 GB of one square', () => {
    const { M, lowRank } = planted(20_000, 20, 1, 0.01);
    const before = process.memoryUsage().rss;
    const fit = robustPca({ M }, { tolerance: 1e-3 }).solveSync();
    expect(process.memoryUsage().rss - before).to.be.below(300e6);
    expect(fit.status).to.equal('converged');
    expect(relativeError(fit.x, lowRank)).to.be.below(0.2);
  });
});

describe('the alignment of Hu, Xie, Cai and Han, in ten steps', () => {
  const { images, scatter } = misalignedViews(waves, { count: 20, side: 64, turn: 0.08, shift: 2 });
  const align = (model, algorithm, maxIterations) =>
    alignImages(
      { images, transform: 'rigid', window: [32, 32], maxRounds: 11, precision: 1e-9, ...model },
      { algorithm, maxIterations, tolerance: 1e-7 },
    ).solveSync();
  const distributed = (scale) => ({
    use: 'distributed-douglas-rachford',
    step: 0.55,
    relaxation: 1.5,
    scale,
  });

  it('ends within 0.05 pixels under the convex model, by either method', () => {
    expect(scatter(align({}, distributed(0.1), 150))).to.be.at.most(0.05);
    expect(scatter(align({}, { use: 'inexact-alm', initial: 0.28, balance: 0 }, 60))).to.be.at.most(0.05);
  });

  it('ends within 0.2 pixels, at rank 1, under the smoothed ℓ½ penalty', () => {
    const fit = align(
      { penalty: { use: 'smoothed-half', epsilon: 1e-5 }, lambda: 1024 ** -0.75 },
      distributed(0.01),
      100,
    );
    expect(scatter(fit)).to.be.at.most(0.2);
    // The smoothed penalty shrinks small singular values below its ε, but never to 0.
    expect(singularValues(fit.blocks[0], fit.shape).filter((value) => value > 1e-5)).to.have.length(1);
  });
});
