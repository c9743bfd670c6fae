import { expect } from 'chai';
import {
  applied,
  distance,
  gaussianMatrix,
  gaussianVector,
  norm,
  partialTransform,
  relativeError,
  seededRandom,
  sparseSignal,
} from '../../../bench/reproduce/instances.js';
import { l1Norm } from '../../../bench/reproduce/recovery.js';
import { basisPursuit, InputError } from '../../../index.js';
import { dot, plus, rowsOf, scaled, times } from '../../algorithms/by-hand.js';
import { cosineRows, expectOptimal, FRAME, frameOptima, leastL1, leastMisfit, planted } from './optima.js';

const ALGORITHMS = [undefined, 'nesta', 'proximity-l1', 'spgl1'];
const nameOf = (algorithm) => algorithm ?? 'the default algorithm';

describe('basisPursuit', () => {
  const random = seededRandom(1);
  const known = planted();
  const dense = { A: gaussianMatrix(random, 8, 16), b: gaussianVector(random, 8) };

  for (const algorithm of ALGORITHMS) {
    it(`finds a planted optimum, exact or noisy and in any units, with ${nameOf(algorithm)}`, () => {
      for (const sigma of [0, 0.1]) {
        const { A, b } = known.constrained(sigma);
        for (const [gain, size] of [
          [1, 1],
          [1e4, 1e-6],
          [1e-4, 1e6],
        ]) {
          const data = { A: { ...A, data: scaled(gain, A.data) }, b: scaled(size, b), sigma: size * sigma };
          const last = basisPursuit(data, { algorithm }).solveSync();
          expectOptimal(last, (size / gain) * known.penalty, `σ ${sigma}, gain ${gain}`);
          expect(distance(times(data.A, last.x), data.b)).to.be.at.most(data.sigma + 1e-6 * norm(data.b));
        }
      }
    });

    it(`matches the simplex method where the answer is not sparse, with ${nameOf(algorithm)}`, () => {
      expectOptimal(basisPursuit(dense, { algorithm }).solveSync(), leastL1(dense));
    });

    it(`answers 0 when that is feasible, with ${nameOf(algorithm)}`, () => {
      for (const data of [
        { ...dense, sigma: 2 * norm(dense.b) },
        { ...dense, b: scaled(0, dense.b) },
      ]) {
        const { status, x } = basisPursuit(data, { algorithm }).solveSync();
        expect([status, l1Norm(x)]).to.deep.equal(['converged', 0]);
      }
    });
  }

  for (const algorithm of [...ALGORITHMS, 'dual-adm']) {
    it(`recovers complex spikes from Fourier samples with ${nameOf(algorithm)}`, () => {
      const draw = seededRandom(3);
      const A = partialTransform(draw, 'fft', 32, 64);
      const sizes = sparseSignal(draw, 64, 4);
      const truth = [...sizes].flatMap((size, j) => [size * Math.cos(j), size * Math.sin(j)]);
      const last = basisPursuit(
        { A, b: { data: applied(A, truth), shape: [32], complex: true } },
        { algorithm },
      ).solveSync();
      expectOptimal(last, l1Norm(sizes));
      expect(relativeError(last.x, truth)).to.be.below(1e-4);
    });
  }

  for (const algorithm of [undefined, 'nesta']) {
    it(`tells analysis from synthesis in a redundant frame, with ${nameOf(algorithm)}`, () => {
      const optima = frameOptima(dense);
      expect(optima.analysis).to.be.above(1.1 * optima.synthesis);
      for (const form of ['analysis', 'synthesis']) {
        const last = basisPursuit({ ...dense, [form]: FRAME }, { algorithm }).solveSync();
        expectOptimal(last, optima[form], form);
        expect(relativeError(times(dense.A, last.x), dense.b), form).to.be.below(1e-6);
      }
    });
  }

  it('gives the signal and its coefficients in a synthesis, and starts from either', () => {
    const data = { ...dense, synthesis: 'dct' };
    const last = basisPursuit(data).solveSync();
    expect(
      relativeError(
        cosineRows(16).map((row) => dot(row, last.x)),
        last.coefficients,
      ),
    ).to.be.below(1e-12);
    for (const start of [last, last.x])
      expectOptimal(basisPursuit(data, { start }).solveSync(), last.objective);
  });

  it('refuses both transforms at once', () => {
    expect(() => basisPursuit({ ...dense, analysis: 'dct', synthesis: 'dct' }).solveSync()).to.throw(
      InputError,
      'not both',
    );
  });

  describe('with a constraint that cannot be met', () => {
    const rows = rowsOf(dense.A);
    const deficient = {
      data: Float64Array.from([...rows, plus(rows[0], 2, rows[1])].flatMap((row) => [...row])),
      shape: [9, 16],
    };
    const systems = {
      'rank-deficient': { A: deficient, b: gaussianVector(random, 9) },
      tall: { A: gaussianMatrix(random, 16, 6), b: gaussianVector(random, 16) },
    };
    const others = [
      'chambolle-pock',
      'admm',
      'jacobi-proximal-admm',
      'two-step-fixed-point',
      'inertial-proximal-admm',
      'distributed-douglas-rachford',
      'parallel-splitting-1',
      'parallel-splitting-2',
    ];

    for (const algorithm of [...ALGORITHMS, ...others]) {
      for (const [kind, system] of Object.entries(systems)) {
        it(`ends as infeasible on a ${kind} A with ${nameOf(algorithm)}, unless σ covers the misfit`, () => {
          const statusAt = (share) =>
            basisPursuit(
              { ...system, sigma: share * leastMisfit(system) },
              { algorithm, maxIterations: share < 1 ? 20_000 : undefined },
            ).solveSync().status;
          expect([0, 0.5, 1.2].map(statusAt)).to.deep.equal(['infeasible', 'infeasible', 'converged']);
        });
      }
    }
  });
});
