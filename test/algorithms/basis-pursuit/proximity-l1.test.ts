import { expect } from 'chai';
import {
  distance,
  gaussianMatrix,
  NEVER_STOP,
  orthonormalRows,
  seededRandom,
  sparseSignal,
  withNoise,
} from '../../../bench/reproduce/instances.js';
import { normOf } from '../../../bench/reproduce/recovery.js';
import { basisPursuit } from '../../../index.js';
import { leastL1, planted } from '../../problems/sparse/optima.js';
import {
  adjointTimes,
  clip,
  expectIterates,
  minus,
  plus,
  repeated,
  scaled,
  shrink,
  shrinkLength,
  times,
  zeros,
} from '../by-hand.js';

const random = seededRandom(1);
const A = gaussianMatrix(random, 20, 50);
const b = withNoise(random, times(A, sparseSignal(random, 50, 4)), 0.05);
const L = normOf(A) ** 2;
const c = 0.999 / L;

function asAdmm(alpha, sigma) {
  let [u, v, w] = [zeros(50), zeros(20), b];
  return repeated(300, () => {
    u = shrink(plus(u, -c, adjointTimes(A, minus(plus(times(A, u), 1, v), w))), 1 / alpha);
    const q = plus(times(A, u), 1, v);
    w = minus(q, shrinkLength(minus(q, b), sigma));
    v = minus(q, w);
    return u;
  });
}

function asChambollePock(alpha, sigma) {
  const beta = c * alpha;
  let [u, y, ahead] = [zeros(50), zeros(20), scaled(-beta, b)];
  return repeated(300, () => {
    u = shrink(plus(u, -1 / alpha, adjointTimes(A, ahead)), 1 / alpha);
    const next = shrinkLength(plus(y, beta, minus(times(A, u), b)), beta * sigma);
    [y, ahead] = [next, minus(scaled(2, next), y)];
    return u;
  });
}

function withRaises(first, sigma, raises) {
  let [u, v, before] = [zeros(50), zeros(20), b];
  return repeated(300, (k) => {
    const alpha = first * 4 ** Math.min(raises, Math.floor(k / 20));
    u = shrink(plus(u, -c, adjointTimes(A, minus(scaled(2, v), before))), 1 / alpha);
    [before, v] = [v, shrinkLength(minus(plus(times(A, u), 1, v), b), sigma)];
    return u;
  });
}

describe('proximity-l1', () => {
  for (const sigma of [0, 0.2]) {
    const problem = { use: 'basis-pursuit', A, b, sigma };

    it(`is a linearized ADMM, and Chambolle-Pock extrapolated in the dual, for σ = ${sigma}`, async () => {
      const algorithm = { use: 'proximity-l1', alpha: 5, raises: 0 };
      for (const expected of [withRaises(5, sigma, 0), asAdmm(5, sigma), asChambollePock(5, sigma)])
        await expectIterates(problem, algorithm, expected);
      await expectIterates(problem, { ...algorithm, raises: 3, factor: 1 }, withRaises(5, sigma, 0));
    });

    it(`raises α on the paper's schedule, for σ = ${sigma}`, async () => {
      const largest = Math.max(...adjointTimes(A, b).map(Math.abs));
      const expected = withRaises((20 * 0.4 * L) / largest, sigma, Math.floor(Math.log10(largest / 0.4)) + 1);
      await expectIterates(problem, { use: 'proximity-l1', raises: 'paper' }, expected);
    });
  }

  it("reaches the optimum of a linear and of a cone program by the paper's rule", () => {
    const options = {
      algorithm: { use: 'proximity-l1', raises: 'paper' },
      stop: { use: 'relative-change', tolerance: 1e-13 },
    };
    const known = planted({ active: 12 });
    for (const [data, optimum] of [
      [{ A, b, sigma: 0 }, leastL1({ A, b })],
      [known.constrained(0.05), known.penalty],
    ]) {
      const { objective, x } = basisPursuit(data, options).solveSync();
      expect(objective).to.be.closeTo(optimum, 1e-6 * optimum);
      expect(distance(times(data.A, x), data.b)).to.be.below(data.sigma + 1e-6);
    }
  });

  it('does not take a resting x for the answer', () => {
    const data = {
      A: [
        [1, 0],
        [0, 1],
      ],
      b: [100, 0.01],
    };
    const algorithm = { use: 'proximity-l1', raises: 0 };
    const solved = (options) => basisPursuit(data, { algorithm, ...options }).solveSync().x;
    const stop = { use: 'relative-change', tolerance: 1e-12 };
    expect(solved({ stop })[1]).to.equal(0);
    expect(distance(solved({ stop: { ...stop, feasibility: 1e-12 } }), data.b)).to.be.below(1e-6);
    expect(distance(solved({ stop: NEVER_STOP, maxIterations: 2000 }), data.b)).to.be.below(1e-6);
    expect(distance(solved({}), data.b)).to.be.below(1e-4);
  });
});

describe('dual-adm', () => {
  const rows = orthonormalRows(seededRandom(2), 20, 50);
  const declared = {
    shape: [20, 50],
    apply: (out, x) => out.set(times(rows, x)),
    adjoint: (out, y) => out.set(adjointTimes(rows, y)),
    properties: { orthogonalRows: 1 },
  };

  for (const sigma of [0, 0.2]) {
    it(`follows Yang and Zhang's rule for σ = ${sigma}`, () => {
      const beta = 0.7;
      let [x, y] = [adjointTimes(rows, b), zeros(20)];
      const expected = repeated(100, () => {
        const z = clip(plus(adjointTimes(rows, y), 1 / beta, x), 1);
        y = shrinkLength(plus(times(rows, plus(z, -1 / beta, x)), 1 / beta, b), sigma / beta);
        return (x = plus(x, -1.618 * beta, minus(z, adjointTimes(rows, y))));
      });
      return expectIterates(
        { use: 'basis-pursuit', A: declared, b, sigma },
        { use: 'dual-adm', beta },
        expected,
      );
    });
  }
});
