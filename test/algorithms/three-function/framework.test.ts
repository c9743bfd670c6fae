import { expect } from 'chai';
import { gaussianMatrix, gaussianVector, seededRandom } from '../../../bench/reproduce/instances.js';
import { normOf } from '../../../bench/reproduce/recovery.js';
import { fusedLasso, minimize } from '../../../index.js';
import { differenceRows, expectOptimal } from '../../problems/sparse/optima.js';
import {
  adjointTimes,
  clip,
  expectIterates,
  gapBetween,
  iteratesOf,
  minus,
  plus,
  repeated,
  scaled,
  shrink,
  slopeOf,
  times,
  zeros,
} from '../by-hand.js';

const random = seededRandom(1);
const data = { A: gaussianMatrix(random, 12, 20), b: gaussianVector(random, 12) };
const B = { data: Float64Array.from(differenceRows(20).flatMap((row) => [...row])), shape: [19, 20] };
const [sparsity, fusion] = [0.2, 0.8];
const smooth = { use: 'least-squares', ...data };
const regularizer = { use: 'l1', weight: sparsity };
const composite = [{ fn: { use: 'l1', weight: fusion }, operator: 'difference' }];
const problem = { smooth, regularizer, composite };
const step = 1.9 / normOf(data.A) ** 2;
const [lambda, sigma, tau] = [0.25, 0.5, 0.5];
const STEPS = 200;

/** The two inner solvers for the prox at u of γ(weight·‖·‖₁ + h∘B). They update y and v in `kept`. */
const INNER = {
  dual(u, kept, weight, count) {
    const primal = () => shrink(plus(u, -step, adjointTimes(B, kept.y)), step * weight);
    for (let j = 0; j < count; j++) kept.y = clip(plus(kept.y, lambda / step, times(B, primal())), fusion);
    kept.v = primal();
  },
  'primal-dual'(u, kept, weight, count) {
    for (let j = 0; j < count; j++) {
      const moved = plus(kept.v, tau, minus(u, adjointTimes(B, kept.y)));
      const v = shrink(scaled(1 / (1 + tau), moved), (tau * step * weight) / (1 + tau));
      kept.y = clip(plus(kept.y, sigma, times(B, minus(scaled(2, v), kept.v))), step * fusion);
      kept.v = v;
    }
  },
};

const OUTER = {
  'forward-backward'(solve, kept, count) {
    solve(plus(kept.v, -step, slopeOf(data, kept.v)), kept, sparsity, count);
    return kept.v;
  },
  'three-operator'(solve, kept, count) {
    const x = shrink(kept.z, step * sparsity);
    solve(plus(minus(scaled(2, x), kept.z), -step, slopeOf(data, x)), kept, 0, count);
    kept.z = plus(kept.z, 1, minus(kept.v, x));
    return x;
  },
};

const DUAL = { step, lambda };
const PRIMAL_DUAL = { step, sigma, tau };
const SCHEMES = [
  ['dual', 'forward-backward', 'pdfp', DUAL],
  ['primal-dual', 'forward-backward', 'condat-vu', PRIMAL_DUAL],
  ['dual', 'three-operator', 'pd3o', DUAL],
  ['primal-dual', 'three-operator', 'tang-wu-zhu', PRIMAL_DUAL],
];

describe('the schemes for three functions', () => {
  const optimum = () =>
    minimize(problem, { algorithm: 'chambolle-pock', tolerance: 1e-10 }).solveSync().objective;

  for (const [inner, outer, named, options] of SCHEMES) {
    const use = `${inner}-${outer}`;
    const byHand = (count) => {
      const kept = { y: zeros(19), v: zeros(20), z: zeros(20) };
      return repeated(STEPS, () => OUTER[outer](INNER[inner], kept, count));
    };

    it(`follow the rule of ${use}, which is ${named} with one inner step`, async () => {
      await expectIterates(problem, { use, ...options, inner: 4 }, byHand(4));
      await expectIterates(problem, { use: named, ...options }, byHand(1));
    });

    it(`solve fusedLasso with ${use} and ${named} by default, and with a schedule of inner tolerances`, () => {
      for (const algorithm of [use, named, { use, inner: { decay: 2 } }])
        expectOptimal(
          fusedLasso({ ...data, lambda: sparsity, lambdaFuse: fusion }, { algorithm }).solveSync(),
          optimum(),
        );
    });

    it(`take several composite terms in ${use}`, () => {
      const moved = {
        smooth,
        composite: [
          ...composite,
          {
            fn: { use: 'l1', weight: sparsity / 100 },
            operator: { use: 'scaled', operator: 'identity', factor: 100 },
          },
        ],
      };
      const last = minimize(moved, { algorithm: use, tolerance: 1e-8 }).solveSync();
      expectOptimal(last, optimum());
    });
  }

  it('include the method of Condat and Vũ in its usual form', () => {
    const [primal, dual] = [(tau * step) / (1 + tau), sigma / step];
    let [x, y] = [zeros(20), zeros(19)];
    const expected = repeated(STEPS, () => {
      const next = shrink(plus(x, -primal, plus(slopeOf(data, x), 1, adjointTimes(B, y))), primal * sparsity);
      y = clip(plus(y, dual, times(B, minus(scaled(2, next), x))), fusion);
      return (x = next);
    });
    return expectIterates(problem, { use: 'condat-vu', ...PRIMAL_DUAL }, expected);
  });

  /** The three-operator schemes show x before their step, so they run one iteration behind. */
  const behind = async (posed, algorithm) => (await iteratesOf(posed, algorithm, STEPS + 1)).slice(1);

  it('coincide in pairs without g, and only then', async () => {
    for (const [first, second, options] of [
      ['pdfp', 'pd3o', DUAL],
      ['condat-vu', 'tang-wu-zhu', PRIMAL_DUAL],
    ]) {
      const gapOn = async (posed) =>
        gapBetween(
          await iteratesOf(posed, { use: first, ...options }, STEPS),
          await behind(posed, { use: second, ...options }),
        );
      expect(await gapOn({ smooth, composite }), first).to.be.below(1e-12);
      expect(await gapOn(problem), first).to.be.above(1e-6);
    }
  });

  it('are the proximal gradient method without h', async () => {
    const expected = await iteratesOf({ smooth, regularizer }, { use: 'forward-backward', step }, STEPS);
    await expectIterates({ smooth, regularizer }, { use: 'pdfp', step }, expected);
    expect(gapBetween(await behind({ smooth, regularizer }, { use: 'pd3o', step }), expected)).to.be.below(
      1e-12,
    );
  });

  it('are Davis-Yin splitting for B = I', async () => {
    const boxed = { smooth, regularizer, composite: [{ fn: { use: 'linf-ball', radius: 0.2 } }] };
    let z = zeros(20);
    const expected = repeated(STEPS, () => {
      const x = shrink(z, step * sparsity);
      z = plus(z, 1, minus(clip(plus(minus(scaled(2, x), z), -step, slopeOf(data, x)), 0.2), x));
      return x;
    });
    await expectIterates(boxed, { use: 'pd3o', step, lambda: 1 }, expected);
    await expectIterates(boxed, 'davis-yin', expected);
  });

  it("are Chambolle and Pock's method without f", async () => {
    const pursuit = { use: 'basis-pursuit', ...data };
    let [x, y] = [zeros(20), zeros(12)];
    const expected = repeated(STEPS, () => {
      const next = shrink(plus(x, -0.1, adjointTimes(data.A, y)), 0.1);
      y = plus(y, step, minus(times(data.A, minus(scaled(2, next), x)), data.b));
      return (x = next);
    });
    await expectIterates(pursuit, { use: 'condat-vu', step: 0.2, sigma: 0.2 * step }, expected);
    await expectIterates(pursuit, { use: 'pd3o', step: 0.1, lambda: 0.1 * step }, expected);
  });

  it('accept steps on the boundary of the proven range, and warn beyond it', () => {
    const warningsOf = (algorithm) =>
      minimize(problem, { algorithm, maxIterations: 1 })
        .solveSync()
        .warnings.map(({ code }) => code);
    for (const algorithm of [
      { use: 'pdfp', lambda: 0.25 },
      { use: 'condat-vu', sigma: 0.5, tau: 0.5 },
    ])
      expect(warningsOf(algorithm)).not.to.include('outside-proven-range');
    for (const algorithm of [
      { use: 'pdfp', lambda: 1.9 / 4 },
      { use: 'condat-vu', sigma: 1 },
      { use: 'pd3o', step: 1.1 * step },
    ])
      expect(warningsOf(algorithm)).to.include('outside-proven-range');
  });
});
