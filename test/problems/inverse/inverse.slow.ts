import { expect } from 'chai';
import { firstEventWhere, NEVER_STOP, relativeError } from '../../../bench/reproduce/instances.js';
import { MRI_METHODS, mriInstance, multiplierSettles } from '../../../bench/reproduce/mri-instance.js';
import { affinePhaseRetrieval, mriReconstruct } from '../../../index.js';
import { phaseInstance } from '../../../bench/reproduce/phase-instance.js';

describe('the sparse MRI of Li, Xu and Zhang', () => {
  const settle = ({ data }, method, tolerance) =>
    mriReconstruct(data, {
      algorithm: MRI_METHODS[method],
      stop: multiplierSettles(tolerance),
      maxIterations: 1000,
    }).solveSync();

  it('exceeds 90 dB at 64², and orders the four methods as the paper does', () => {
    const instance = mriInstance(64);
    const { x } = mriReconstruct(instance.data, {
      algorithm: MRI_METHODS['2SFPPA'],
      stop: NEVER_STOP,
      maxIterations: 1000,
    }).solveSync();
    expect(instance.psnrOf(x)).to.be.above(90);
    const counts = Object.keys(MRI_METHODS).map((method) => settle(instance, method, 5e-6).iteration);
    counts.slice(1).forEach((count, i) => expect(count, `${counts}`).to.be.above(counts[i]));
  });

  for (const [method, iterations, decibels] of [
    ['2SFPPA', 438, 58.26],
    ['LADMM', 468, 58.18],
    ['JLADMM', 646, 55.15],
  ]) {
    it(`gives the table's ${iterations} iterations and ${decibels} dB for ${method} at 256²`, () => {
      const instance = mriInstance();
      const { iteration, x } = settle(instance, method, 5e-5);
      expect(iteration).to.be.closeTo(iterations, 5);
      expect(instance.psnrOf(x)).to.be.closeTo(decibels, 0.1);
    });
  }
});

describe('the phase retrieval of Li, Chen and Sun', () => {
  const seeds = (count) => Array.from({ length: count }, (_, i) => i + 1);
  const capreal = (penalty) => ({ algorithm: { use: 'inertial-proximal-admm', penalty }, stop: NEVER_STOP });

  it('has x to 1e-4 once Y is xxᵀ to 1e-5, at n = 16', async () => {
    for (const seed of seeds(3)) {
      const { x, data } = phaseInstance(seed, 48, 16, 2);
      const last = await firstEventWhere(
        affinePhaseRetrieval(
          { ...data, lambda: 1, kappa: 1 },
          { ...capreal(1), maxIterations: 5000, emit: { every: 10 } },
        ),
        ({ x: own, blocks, status }) =>
          status !== 'running' ||
          relativeError(
            blocks[2],
            [...own].flatMap((a) => [...own].map((b) => a * b)),
          ) <= 1e-5,
      );
      expect(relativeError(last.x, x)).to.be.below(1e-4);
    }
  });

  // At the fixed β = 0.3 a large signal converges more slowly. Of 50 draws, all 33 with ‖x‖ < 1.35 had succeeded by
  // iteration 1000, but only 10 of the 17 others, so a count of successes among ten would only test the draws.
  it('succeeds at n = 64 within 1000 iterations, or 4000 for a large signal', () => {
    for (const seed of seeds(10)) {
      const { x, data } = phaseInstance(seed, 128, 64, 4);
      const given = { ...data, lambda: 1, kappa: 30, sparsity: 4 };
      const maxIterations = Math.hypot(...x) < 1.3 ? 1000 : 4000;
      const fit = affinePhaseRetrieval(given, { ...capreal(0.3), maxIterations }).solveSync();
      expect(relativeError(fit.x, x), `seed ${seed}`).to.be.at.most(0.01);
    }
  });
});
