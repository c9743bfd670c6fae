import { expect } from 'chai';
import { lastValueFrom, toArray } from 'rxjs';
import {
  applied,
  distance,
  gaussianVector,
  NEVER_STOP,
  norm,
  seededRandom,
} from '../../../bench/reproduce/instances.js';
import { minimize, PluginError } from '../../../index.js';
import { bitReversed, columnsOf, denseDescent, dot, natural, positivePart, shrink } from './dense-descent.js';

const random = seededRandom(4);

/** R·T for the unnormalised transform T. */
function weighted(transform, R, complex, shape = [R.length]) {
  const values = R.map((value) => Math.sqrt(R.length) * value);
  return { use: 'compose', operators: [{ use: 'diagonal', values }, transform], shape, complex };
}

const halfZero = (length) =>
  natural(length).map((k) => (k > 0 && random.uniform() < 0.5 ? 0 : 0.3 + random.uniform()));

/** Random data and a random start for an operator. */
function instance(A, { complexRange = A.complex, deviation = 3 } = {}) {
  const size = A.shape.reduce((count, length) => count * length, A.complex ? 2 : 1);
  const columns = columnsOf(A, size);
  const b = gaussianVector(random, columns[0].length, deviation);
  const data = { data: b, shape: [b.length / (complexRange ? 2 : 1)], complex: complexRange };
  return { columns, b, start: gaussianVector(random, size), smooth: { use: 'least-squares', A, b: data } };
}

const run = (problem, options) => minimize(problem, { algorithm: 'multilevel-cd', ...options });
const sweeps = (problem, count, options = {}) =>
  run(problem, { stop: NEVER_STOP, maxIterations: count, ...options }).solveSync();
const startOf = ({ start, smooth: { A } }) => ({ data: start, shape: A.shape, complex: A.complex });
const gradientOf = ({ columns, b, smooth }, x) => {
  const misfit = applied(smooth.A, x).map((value, i) => value - b[i]);
  return columns.map((column) => dot(column, misfit));
};

describe('multilevel-cd', () => {
  const weights = natural(64).map((j) => (j % 5) / 2);
  const PENALTIES = {
    ℓ1: [{ use: 'l1', weight: 20 }, shrink(20)],
    'weighted ℓ1': [{ use: 'l1', weight: 20, weights }, (v, step, j) => shrink(20 * weights[j])(v, step)],
    'the elastic net': [
      { use: 'elastic-net', weight: 9, l2: 7 },
      (v, step) => shrink(9)(v, step).map((value) => value / (1 + 7 * step)),
    ],
    'ℓ0, through its entry prox': [
      { use: 'l0', weight: 4 },
      (v, step) => v.map((value) => (dot(v, v) > 8 * step ? value : 0)),
    ],
    'non-negativity': ['nonnegative', positivePart, 'real'],
    'non-negative ℓ1': [
      { use: 'l1', weight: 9, nonnegative: true },
      (v, step) => positivePart([v[0] - 9 * step]),
      'real',
    ],
    'a box': [{ use: 'box', lower: -0.1, upper: 0.2 }, ([v]) => [Math.min(Math.max(v, -0.1), 0.2)], 'real'],
  };

  for (const [transform, order] of [
    ['fft', bitReversed(64)],
    ['hadamard', natural(64)],
  ]) {
    for (const complex of [false, true]) {
      it(`makes the iterates of dense coordinate descent for ${complex ? 'complex' : 'real'} ${transform}`, () => {
        const given = instance(weighted(transform, halfZero(64), complex), {
          complexRange: complex || transform === 'fft',
        });
        for (const [name, [regularizer, prox, only]] of Object.entries(PENALTIES)) {
          if (only && complex) continue;
          const expected = denseDescent({ ...given, order, prox, sweeps: 5, weight: 1.5 });
          for (const backend of ['simd', 'plain']) {
            const problem = { smooth: { ...given.smooth, weight: 1.5 }, regularizer };
            const { x } = sweeps(problem, 5, { start: startOf(given), backend });
            expect(distance(x, expected), `${name}, ${backend}`).to.be.below(1e-12);
            expect(
              [...x].map((value) => value === 0),
              name,
            ).to.eql([...expected].map((value) => value === 0));
          }
        }
      });
    }
  }

  it('does not visit Fourier coordinates in natural order', () => {
    const given = instance(weighted('fft', halfZero(64), true));
    const { x } = sweeps({ smooth: given.smooth, regularizer: 'l1' }, 5, { start: startOf(given) });
    expect(
      distance(x, denseDescent({ ...given, order: natural(64), prox: shrink(1), sweeps: 5 })),
    ).to.be.above(0.1);
  });

  it('is dense coordinate descent at the smallest sizes, for the inverse DFT, and for the convolution of an image', () => {
    const image = bitReversed(4).flatMap((row) => bitReversed(8).map((column) => 8 * row + column));
    const kernel = [
      [1, 2, 0.5],
      [-1, 3, 1],
    ];
    const cases = [
      ...[1, 2, 4].map((n) => [weighted('hadamard', halfZero(n), false), natural(n)]),
      ...[1, 2, 4].map((n) => [weighted('fft', halfZero(n), true), bitReversed(n)]),
      [weighted({ use: 'fft', inverse: true }, halfZero(16), true), bitReversed(16)],
      [weighted('hadamard', halfZero(32), false, [4, 8]), natural(32)],
      ...[false, true].map((complex) => [{ use: 'convolution', kernel, shape: [4, 8], complex }, image]),
    ];
    for (const [A, order] of cases) {
      const given = instance(A);
      const { x } = sweeps({ smooth: given.smooth, regularizer: 'l1' }, 3, { start: startOf(given) });
      expect(distance(x, denseDescent({ ...given, order, prox: shrink(1), sweeps: 3 }))).to.be.below(1e-12);
    }
  });

  it('gives the known first sweep on four unknowns', () => {
    const firstSweep = (transform, complex) => {
      const smooth = {
        use: 'least-squares',
        A: weighted(transform, [1, 0, 1, 1], complex),
        b: [4, 0, 2, -2],
      };
      return sweeps({ smooth, regularizer: 'l1' }, 1).x;
    };
    expect(distance(firstSweep('hadamard', false), [1, 2, 2 / 3, 0])).to.be.below(1e-12);
    expect(
      distance(firstSweep('fft', true), [1, 0, 0.36852427, 0.18426213, 2, 0, 0.27406846, -0.19894191]),
    ).to.be.below(1e-8);
  });

  it('solves a fully sampled problem in one sweep from any start', () => {
    for (const [transform, complex] of [
      ['fft', true],
      ['hadamard', false],
    ]) {
      const given = instance(weighted(transform, Array(32).fill(1), complex));
      const back = given.columns.map((column) => dot(column, given.b) / 32);
      const width = complex ? 2 : 1;
      const expected = natural(32).flatMap((j) => shrink(12)(back.slice(width * j, width * (j + 1)), 1 / 32));
      const { x } = sweeps({ smooth: given.smooth, regularizer: { use: 'l1', weight: 12 } }, 1, {
        start: startOf(given),
      });
      expect(distance(x, expected)).to.be.below(1e-12);
    }
  });

  it('reaches a fixed point of the proximal gradient map', () => {
    for (const [transform, width] of [
      ['fft', 2],
      ['hadamard', 1],
    ]) {
      const given = instance(weighted(transform, halfZero(64), width === 2), { deviation: 1 });
      const { x } = sweeps({ smooth: given.smooth, regularizer: { use: 'l1', weight: 2 } }, 400);
      const ahead = gradientOf(given, x).map((slope, j) => x[j] - slope);
      const mapped = natural(64).flatMap((j) => shrink(2)(ahead.slice(width * j, width * (j + 1)), 1));
      expect(Math.max(...mapped.map((value, j) => Math.abs(value - x[j]))), transform).to.be.below(1e-10);
    }
  });

  it('meets the optimality conditions of non-negative least squares', () => {
    const given = instance(
      weighted(
        'hadamard',
        natural(64).map(() => 0.3 + random.uniform()),
        false,
      ),
    );
    const { x } = sweeps({ smooth: given.smooth, regularizer: 'nonnegative' }, 200);
    expect(x.filter((value) => value === 0).length).to.be.within(10, 54);
    gradientOf(given, x).forEach((slope, j) => expect(Math.abs(Math.min(x[j], slope))).to.be.below(1e-10));
  });

  it('never raises the objective, counts a sweep as two products, and ends with a certificate', async () => {
    const { smooth } = instance(weighted('fft', halfZero(64), true));
    const events = await lastValueFrom(
      run({ smooth, regularizer: { use: 'l1', weight: 15 } }).pipe(toArray()),
    );
    events
      .slice(1)
      .forEach(({ objective }, k) => expect(objective).to.be.at.most(events[k].objective * (1 + 1e-14)));
    expect(events.find(({ iteration }) => iteration === 3).counts).to.eql({
      operator: 3,
      adjoint: 3,
      prox: 3,
    });
    expect(events.at(-1).status).to.equal('converged');
    expect(events.at(-1).gap).to.be.at.most(1e-6 * events.at(-1).objective);
  });

  it('reports a residual no smaller than the true gradient, and sheds the rounding of a start that swamps the data', () => {
    const given = instance(
      weighted(
        'hadamard',
        natural(64).map(() => 0.3 + random.uniform()),
        false,
      ),
    );
    const slopeAt = (x) => norm(gradientOf(given, x)) / norm(gradientOf(given, new Float64Array(64)));
    const { x, status, gap, residuals } = run({ smooth: given.smooth }).solveSync();
    expect({ status, gap }).to.eql({ status: 'converged', gap: undefined });
    expect(slopeAt(x)).to.be.at.most(residuals.optimality);
    const start = given.start.map((value) => 1e13 * value);
    expect(slopeAt(sweeps({ smooth: given.smooth }, 400, { start }).x)).to.be.below(1e-12);
  });

  it('resumes from a checkpoint to identical iterates', () => {
    const problem = { smooth: instance(weighted('fft', halfZero(32), true)).smooth, regularizer: 'l1' };
    let resume;
    sweeps(problem, 4, { checkpoint: { save: (bytes) => (resume = bytes) } });
    expect(sweeps(problem, 9, { resume }).x).to.eql(sweeps(problem, 9).x);
  });

  it('uses the fused sweep for real and complex ℓ1', () => {
    for (const complex of [false, true]) {
      const { smooth } = instance(weighted('hadamard', halfZero(8), complex));
      const { plugins } = run({ smooth, regularizer: 'l1' }).describe();
      expect(plugins.find(({ name }) => name === 'multilevel-cd').notes.penalty).to.equal('elastic-net');
    }
  });

  it('says what an unsuitable problem lacks, and which algorithms would do', () => {
    const refusal =
      (A, regularizer = 'l1', loss = 'least-squares') =>
      () =>
        run({ smooth: { use: loss, A, b: natural(A.shape[0]).map((j) => j % 2) }, regularizer }).solveSync();
    const blur = (length, edges) => ({ use: 'convolution', kernel: [1, 2, 1], shape: [length], edges });
    expect(refusal(blur(12))).to.throw(PluginError, /powers of two.*is 12.*fista/s);
    expect(refusal(blur(8, 'reflect'))).to.throw(PluginError, /Fourier or Hadamard/);
    expect(refusal(blur(8), 'l2')).to.throw(PluginError, /prox for each entry/);
    expect(refusal(blur(8), 'l1', 'logistic')).to.throw(PluginError, /constant Hessian/);
  });
});
