import { expect } from 'chai';
import { distance, gaussianVector, NEVER_STOP, seededRandom } from '../../../bench/reproduce/instances.js';
import { defineProx, minimize, PluginError, spectralEstimate } from '../../../index.js';
import { bitReversed, columnsOf, denseDescent, natural, shrink } from './dense-descent.js';

describe('block-cd', () => {
  const random = seededRandom(5);
  const b = gaussianVector(random, 12);
  const operators = [
    'identity',
    { use: 'scaled', operator: 'dct', factor: 2 },
    { use: 'dct', inverse: true },
  ];
  const A = { use: 'hstack', operators, shapes: [[12], [12], [12]] };
  const fiveSweeps = { algorithm: 'block-cd', stop: NEVER_STOP, maxIterations: 5 };

  it('makes the iterates of dense coordinate descent, by slices of the penalty or entry by entry', () => {
    const weights = natural(36).map((j) => 0.1 * (j % 4));
    const prox = (entry, step, j) => shrink(weights[j])(entry, step);
    const byEntry = defineProx({
      name: 'by-entry',
      create: () => ({
        value: (x) => x.reduce((sum, value, j) => sum + weights[j] * Math.abs(value), 0),
        prox: (out, x, step) => x.forEach((value, j) => ([out[j]] = prox([value], step, j))),
        entryProx: (entry, step, j) => entry.set(prox([entry[0]], step, j)),
      }),
    });
    const start = gaussianVector(random, 36);
    const expected = denseDescent({
      columns: columnsOf(A, 36),
      b,
      start,
      order: natural(36),
      prox,
      sweeps: 5,
      weight: 3,
    });
    for (const regularizer of [{ use: 'l1', weights }, byEntry()]) {
      const smooth = { use: 'least-squares', A, b, weight: 3 };
      const { x, counts } = minimize({ smooth, regularizer }, { ...fiveSweeps, start }).solveSync();
      expect(distance(x, expected)).to.be.below(1e-12);
      expect(counts).to.eql({ operator: 5, adjoint: 5, prox: 5 });
    }
  });

  it('equals the multilevel sweep on over-complete sinusoids, with its blocks in bit-reversed order', () => {
    const [n, fold] = [16, 4];
    const signal = { data: gaussianVector(random, 2 * n), shape: [n], complex: true };
    const shifted = (m) => {
      const angles = natural(n).map((t) => (2 * Math.PI * m * t) / (fold * n));
      const data = angles.flatMap((angle) =>
        [Math.cos(angle), Math.sin(angle)].map((part) => Math.sqrt(n) * part),
      );
      const values = { data, shape: [n], complex: true };
      return {
        use: 'compose',
        operators: [
          { use: 'diagonal', values },
          { use: 'fft', inverse: true },
        ],
      };
    };
    const order = bitReversed(fold);
    const dictionary = {
      use: 'hstack',
      operators: order.map(shifted),
      shapes: order.map(() => [n]),
      complex: true,
    };
    const smooth = { use: 'least-squares', A: dictionary, b: signal };
    const blocks = minimize({ smooth, regularizer: { use: 'l1', weight: 2 } }, fiveSweeps).solveSync().x;
    const { x } = spectralEstimate(
      { signal, lambda: 2, gridSize: fold * n },
      { ...fiveSweeps, algorithm: 'multilevel-cd' },
    ).solveSync();
    const regrouped = order.flatMap((m) =>
      natural(n).flatMap((k) => [...x.subarray(2 * (m + fold * k), 2 * (m + fold * k + 1))]),
    );
    expect(distance(blocks, regrouped)).to.be.below(1e-12);
  });

  it('converges to the optimum that FISTA finds, for least squares and for a logistic loss', () => {
    for (const smooth of [
      { use: 'least-squares', A, b },
      { use: 'logistic', A, b: b.map(Math.sign) },
    ]) {
      const problem = { smooth, regularizer: { use: 'l1', weight: 0.3 } };
      const { status, objective } = minimize(problem, { algorithm: 'block-cd' }).solveSync();
      const best = minimize(problem, { algorithm: 'fista', tolerance: 1e-9 }).solveSync().objective;
      expect(status).to.equal('converged');
      expect(objective).to.be.closeTo(best, 1e-6 * best);
    }
  });

  it('names the block that is not orthogonal', () => {
    const mixed = { ...A, operators: ['identity', { use: 'convolution', kernel: [1, 2] }, 'dct'] };
    const problem = { smooth: { use: 'least-squares', A: mixed, b }, regularizer: 'l1' };
    expect(() => minimize(problem, { algorithm: 'block-cd' }).solveSync()).to.throw(
      PluginError,
      /block 1 \('convolution'\).*fista/s,
    );
  });
});
