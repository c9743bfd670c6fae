import { expect } from 'chai';
import { Matrix } from 'ml-matrix';
import { relaxationFor } from '../../../algorithms/stages/inertia-bounds.js';
import {
  eventsOf,
  lassoProblem,
  minimiserOf,
  NEGATED,
  stepsUntil,
} from '../../../bench/reproduce/block-runs.js';
import {
  dot,
  gram,
  minus,
  mix,
  softThreshold,
  solved,
  transposeTimes,
} from '../../../bench/reproduce/dense-algebra.js';
import {
  distance,
  gaussianMatrix,
  gaussianVector,
  seededRandom,
} from '../../../bench/reproduce/instances.js';
import { METHODS } from '../../../bench/reproduce/papers/inertial-admm.js';
import { expectClose, expectRule, expectSameIterates, flat } from './quadratic-blocks.js';

const random = seededRandom(1);
const [A, c] = [gaussianMatrix(random, 40, 20), gaussianVector(random, 40)];
const penalty = 10;
const zero = new Float64Array(20);
const problem = {
  blocks: [{ fn: { use: 'least-squares', A, b: c } }, { fn: { use: 'l1', weight: 3 }, operator: NEGATED }],
  rhs: zero,
};
const solveU = (t) =>
  solved(gram(A).add(Matrix.eye(20).mul(penalty)), mix([1, transposeTimes(A, c)], [penalty, t]));
const solveV = (t) => softThreshold(mix([-1, t]), 3 / penalty);

/** The points (y, x) of inertial Douglas-Rachford splitting, from w = 0. */
function* douglasRachford(first, second, alpha, lambda) {
  for (let [w, before] = [zero, zero], k = 0; k < 60; k++) {
    const ahead = mix([1 + alpha, w], [-alpha, before]);
    const y = first(ahead);
    const reflected = mix([2, y], [-1, ahead]);
    [w, before] = [mix([1, ahead], [lambda, minus(second(reflected), y)]), w];
    yield { y, reflected };
  }
}

describe('inertial ADMM', () => {
  it("pairs each inertia with the paper's relaxation", () => {
    expectClose(
      [0, 0.05, 0.1, 0.2, 0.3, 0.5].map(relaxationFor),
      [1.9802, 1.7874, 1.6019, 1.2496, 0.9243, 0.3961],
      3e-5,
    );
  });

  it('takes three steps that were worked out by hand', async () => {
    const scalar = { blocks: [{ fn: 'squared-l2' }, { fn: 'l1' }], rhs: [3] };
    const events = await eventsOf(
      scalar,
      { use: 'inertial-admm', penalty: 1, inertia: 0.2, relaxation: 1.2 },
      60,
    );
    [
      [1.5, 1.16, -1],
      [1.42, 1.8368, -1],
      [1.0816, 1.988864, -1],
    ].forEach((expected, k) => expectClose(flat(events[k]), expected));
    expectClose(flat(events.at(-1)), [1, 2, -1]);
  });

  for (const [inertia, relaxation] of [
    [0.2, 1.2496],
    [0, 1.6],
    [0, 1],
  ]) {
    it(`is Douglas-Rachford splitting on the dual, with inertia ${inertia} and relaxation ${relaxation}`, async () => {
      const events = await eventsOf(problem, { use: 'inertial-admm', penalty, inertia, relaxation }, 60);
      const first = (z) => mix([1, z], [-penalty, solveV(mix([-1 / penalty, z]))]);
      const second = (z) => mix([1, z], [penalty, solveU(mix([-1 / penalty, z]))]);
      [...douglasRachford(first, second, inertia, relaxation)].forEach(({ reflected }, k) =>
        expectClose(events[k].blocks[0], solveU(mix([-1 / penalty, reflected]))),
      );
    });
  }

  it('adapts its inertia to min(1/(k²‖d‖²), cap)', async () => {
    let [p, k] = [zero, 0];
    const coefficients = [];
    await expectRule(
      { problem, start: { blocks: [zero, zero], multiplier: zero } },
      { ...METHODS[4], penalty },
      ({ blocks: [, v], multiplier: y }) => {
        const u = solveU(mix([1, v], [-1 / penalty, y]));
        const d = mix([1, p], [1.5 * penalty, minus(u, v)]);
        coefficients.push(Math.min(1 / (++k * k * dot(d, d)), 0.05));
        p = mix([coefficients.at(-1), d]);
        const t = mix([-1, v], [-1.5, minus(u, v)], [-1 / penalty, y], [-1 / penalty, p]);
        return { blocks: [u, solveV(t)], multiplier: mix([-penalty, solveV(t)], [-penalty, t]) };
      },
    );
    expect([coefficients[0] < 0.05, coefficients.at(-1)]).to.deep.equal([true, 0.05]);
  });

  it('is relaxed ADMM without inertia, and ADMM without relaxation too', async () => {
    await expectSameIterates(problem, { use: 'inertial-admm', inertia: 0, relaxation: 1.6 }, 'relaxed-admm');
    await expectSameIterates(problem, { use: 'inertial-admm', inertia: 0, relaxation: 1 }, 'admm');
  });

  it('solves a lasso sooner than ADMM, as do its three rivals', () => {
    const best = minimiserOf(lassoProblem(A, c, 3));
    const [plain, ...others] = METHODS.map((method) =>
      stepsUntil(
        problem,
        { ...method, penalty },
        (progress) => distance(progress.x().subarray(20), best) < 1e-9,
        200,
      ),
    );
    expect(plain).to.be.at.most(200);
    expect(Math.max(...others)).to.be.below(plain);
  });
});

describe('inertial Douglas-Rachford splitting', () => {
  for (const [algorithm, inertia, relaxation] of [
    ['inertial-douglas-rachford', 0.2, relaxationFor(0.2)],
    ['douglas-rachford', 0, 1],
  ]) {
    it(`reports the first resolvent of its rule, as ${algorithm}`, async () => {
      const events = await eventsOf(lassoProblem(A, c, 3), { use: algorithm, penalty }, 60);
      [...douglasRachford((w) => softThreshold(w, 3 / penalty), solveU, inertia, relaxation)].forEach(
        ({ y }, k) => expectClose(events[k].x, y, 1e-12, `iteration ${k + 1}`),
      );
    });
  }
});
