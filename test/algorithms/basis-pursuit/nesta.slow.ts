import { expect } from 'chai';
import {
  distance,
  gaussianMatrix,
  orthonormalRows,
  seededRandom,
  sparseSignal,
  withNoise,
} from '../../../bench/reproduce/instances.js';
import {
  accuracies,
  callsOfNesta,
  callsOfRival,
  planned,
  RANGES,
} from '../../../bench/reproduce/papers/nesta.js';
import { exactLasso, largestDifference, spanning } from '../../../bench/reproduce/recovery.js';
import { basisPursuit, dantzigSelector, lasso, minimize } from '../../../index.js';
import { dantzigOptimum, differenceRows, FRAME, frameOptima, leastL1 } from '../../problems/sparse/optima.js';
import { times } from '../by-hand.js';

describe("nesta with its paper's parameters", () => {
  it('takes 350 to 900 calls at every dynamic range', () => {
    for (const decibels of RANGES)
      expect(callsOfNesta(16_384, decibels, { trials: 3 }), `${decibels} dB`).to.be.within(350, 900);
  });

  it('owes that to continuation, and loses to FISTA only where the range is small', () => {
    const calls = callsOfNesta(4096, 100);
    expect(callsOfNesta(4096, 100, { stages: 1, trials: 3 })).to.be.above(10 * calls);
    expect(callsOfRival(4096, 100, 'FISTA')).to.be.within(5 * calls, 20_000);
    expect(callsOfRival(4096, 20, 'FISTA')).to.be.below(callsOfNesta(4096, 20));
  });

  it('gains a digit of the ℓ1 norm for each digit of μ', () => {
    accuracies(16_384).forEach(([error], i) => expect(error).to.be.below(3e-4 / 10 ** i));
  });

  it('comes within 1e-4 of linear programs in its ℓ1, analysis, synthesis and ℓ1 + TV forms', () => {
    const random = seededRandom(1);
    const A = orthonormalRows(random, 60, 200);
    const b = times(A, sparseSignal(random, 200, 25, spanning(1)));
    const { analysis, synthesis } = frameOptima({ A, b });
    const pursuit = { use: 'basis-pursuit', A, b };
    const composite = [
      { fn: { use: 'point', at: b }, operator: A },
      { fn: 'l1', operator: 'difference' },
    ];
    for (const [problem, optimum] of [
      [pursuit, leastL1({ A, b })],
      [{ ...pursuit, analysis: FRAME }, analysis],
      [{ ...pursuit, synthesis: FRAME }, synthesis],
      [{ regularizer: 'l1', composite }, leastL1({ A, b }, differenceRows(200))],
    ])
      expect(minimize(problem, planned(1e-5, 1e-9, 6)).solveSync().objective).to.be.closeTo(
        optimum,
        1e-4 * optimum,
      );
  });

  describe('on a Gaussian matrix', () => {
    const random = seededRandom(1);
    const A = gaussianMatrix(random, 60, 200, 1 / Math.sqrt(60));
    const b = withNoise(random, times(A, sparseSignal(random, 200, 8, spanning(1))), 0.05);
    const options = planned(1e-4, 1e-9, 5);

    it('matches the lasso, constrained or penalised', () => {
      const best = exactLasso({ A, b, lambda: 0.1 });
      for (const run of [
        basisPursuit({ A, b, sigma: distance(times(A, best), b) }, options),
        lasso({ A, b, lambda: 0.1 }, options),
      ])
        expect(largestDifference(run.solveSync().x, best)).to.be.below(5e-3);
    });

    it('comes within 1% of the penalised Dantzig selector', () => {
      const data = { A, b, lambda: 0.02, penalised: true };
      expect(dantzigSelector(data, options).solveSync().objective / dantzigOptimum(data)).to.be.within(
        1,
        1.01,
      );
    });
  });
});
