import { expect } from 'chai';
import { Matrix } from 'ml-matrix';
import { inertiaBound } from '../../../algorithms/stages/inertia-bounds.js';
import {
  divergesAt,
  eventsOf,
  minimiserOf,
  runFor,
  stepsUntil,
} from '../../../bench/reproduce/block-runs.js';
import {
  dot,
  gram,
  minus,
  mix,
  softThreshold,
  solved,
  times,
  transposeTimes,
} from '../../../bench/reproduce/dense-algebra.js';
import {
  asDense,
  asMatrix,
  distance,
  gaussianMatrix,
  gaussianVector,
  norm,
  seededRandom,
} from '../../../bench/reproduce/instances.js';
import { METHODS, regression, solved as solvedBy } from '../../../bench/reproduce/papers/inexact-admm.js';
import { inertialRelaxedHpp } from '../../../algorithms/index.js';
import { PluginError, stage } from '../../../index.js';
import { expectClose } from './quadratic-blocks.js';

const [alpha, rho, sigma, c] = [0.18966, 1.4882, 0.99, 2];
const ahead = (now, before, by = alpha) => now.map((v, i) => mix([1 + by, v], [-by, before[i]]));

describe('inexact inertial ADMM', () => {
  const { A, b, lambda, problem } = regression(1, 20, 40, 0);
  const zero = new Float64Array(40);
  const slope = (x) => transposeTimes(A, minus(times(A, x), b));
  const shrink = (v) => softThreshold(v, lambda / c);

  /** Conjugate gradients on f(x) + ⟨p, x⟩ + (c/2)‖x − z‖², with the gradient y after each step. */
  function* innerSteps(x, z, p) {
    const gradient = () => mix([1, slope(x)], [1, p], [c, minus(x, z)]);
    for (let y = gradient(), d = mix([-1, y]), last = dot(y, y); ; last = dot(y, y)) {
      x = mix([1, x], [last / (norm(times(A, d)) ** 2 + c * dot(d, d)), d]);
      y = gradient();
      yield [x, y];
      d = mix([-1, y], [dot(y, y) / last, d]);
    }
  }

  /** The second entry of each state that `next` makes is the event's x. */
  async function expectStates(options, next, inertia = 0, use = 'inexact-inertial-admm') {
    let [state, before] = [
      [zero, zero, zero],
      [zero, zero, zero],
    ];
    for (const [k, { x }] of (await eventsOf(problem, { use, penalty: c, ...options }, 25)).entries()) {
      [state, before] = [next(ahead(state, before, inertia), k), state];
      expectClose(x, state[1], 1e-12, `iteration ${k + 1}`);
    }
  }

  const admmStep =
    (accepts, stretch) =>
    ([start, z0, p0]) => {
      for (const [x, y] of innerSteps(start, z0, p0)) {
        const p = mix([1, p0], [c, minus(x, z0)], [-1, y]);
        const z = shrink(mix([1, x], [1 / c, p]));
        const move = mix([1, p], [-1, p0], [-c, minus(z, z0)]);
        if (!accepts(norm(y), norm(move), c * distance(x, z))) continue;
        const t = stretch(dot(move, minus(x, z)) / (c * distance(x, z) ** 2));
        return [x, z, mix([1, p0], [c * (1 - t), z], [c * t, x], [-c, z0])];
      }
    };

  it('bounds the inertia by the inverse of the bound on the relaxation', () => {
    const relaxationBound = (beta) => (2 * (1 - beta) ** 2) / (2 * beta ** 2 - beta + 1);
    expectClose([0.18976, 0.1001].map(relaxationBound), [1.4882, 1.76059], 5e-6);
    for (const beta of [0.1001, 0.18976, 1 / 3])
      expect(inertiaBound(relaxationBound(beta))).to.be.closeTo(beta, 1e-12);
  });

  it("is the paper's third algorithm", () =>
    expectStates(
      METHODS.proposed,
      admmStep(
        (error, a, d) => error <= sigma * Math.max(a, d),
        (theta) => rho * theta,
      ),
      alpha,
    ));

  it('is primal Douglas-Rachford ADMM under that rule', () =>
    expectStates(
      METHODS.primalDr,
      admmStep(
        (error, a) => error <= sigma * a,
        () => 1,
      ),
    ));

  it('is plain ADMM with an early inner stop under the rules of relative and absolute error', async () => {
    let w = zero;
    const plainStep =
      (accepts) =>
      ([start, z0, p], k) => {
        for (const [x, y] of innerSteps(start, z0, p)) {
          const z = shrink(mix([1, x], [1 / c, p]));
          if (!accepts(x, y, z, k)) continue;
          w = mix([1, w], [-c, y]);
          return [x, z, mix([1, p], [c, minus(x, z)])];
        }
      };
    await expectStates(
      METHODS.relativeError,
      plainStep(
        (x, y, z) => (2 / c) * Math.abs(dot(minus(w, x), y)) + dot(y, y) <= sigma * distance(x, z) ** 2,
      ),
    );
    await expectStates(
      METHODS.absoluteError,
      plainStep((_x, y, _z, k) => norm(y) <= 0.97 ** k),
    );
  });

  it("is the paper's Douglas-Rachford method, and so its hybrid projection, under the test on the sum", async () => {
    const step = ([start, r0, b0]) => {
      const w = mix([1, r0], [1 / c, b0]);
      for (const [s] of innerSteps(start, r0, mix([-1, b0]))) {
        const r = shrink(mix([1, s], [-1 / c, slope(s)]));
        const [trial, v] = [mix([1, r], [1 / c, slope(s)]), minus(s, r)];
        if (norm(mix([1, v], [1, trial], [-1, w])) > sigma * Math.hypot(distance(trial, w), norm(v)))
          continue;
        const projected = mix([1, w], [(-rho * dot(minus(w, trial), v)) / dot(v, v), v]);
        return [s, r, mix([c, minus(projected, r)])];
      }
    };
    await expectStates({ sigma }, step, alpha, 'inexact-douglas-rachford');
    await expectStates({ acceptance: { use: 'hybrid-projection', sigma, test: 'sum' } }, step, alpha);
  });

  it('is exact ADMM in the order x, p, z when it allows no error', () =>
    expectStates({ ...METHODS.plain, acceptance: { use: 'hybrid-projection', sigma: 0 } }, ([, z, p]) => {
      const x = solved(gram(A).add(Matrix.eye(40).mul(c)), mix([1, transposeTimes(A, b)], [-1, p], [c, z]));
      const next = mix([1, p], [c, minus(x, z)]);
      return [x, shrink(mix([1, x], [1 / c, next])), next];
    }));

  it("solves a lasso in 100 outer and 200 inner steps with the paper's settings", () => {
    const lasso = regression(1, 100, 400, 0).problem;
    const { status, iteration, counts, x, warnings } = solvedBy(lasso, METHODS.proposed);
    expect({ status, warnings }).to.deep.equal({ status: 'stopped', warnings: [] });
    expect(iteration).to.be.at.most(100);
    expect(counts.prox).to.be.at.most(200);
    expect(Math.max(...minus(x, minimiserOf(lasso)).map(Math.abs))).to.be.below(1e-5);
  });

  it('leaves a sum of two functions to the methods that split it', () => {
    expect(() => runFor(problem, 'inertial-relaxed-hpp', 1)).to.throw(PluginError, 'one monotone operator');
  });
});

describe('the hybrid proximal projection method', () => {
  const random = seededRandom(1);
  const S = asMatrix(gaussianMatrix(random, 20, 20));
  const M = Matrix.sub(S, S.transpose()).div(6).add(Matrix.eye(20).mul(0.1));
  const [q, dense] = [gaussianVector(random, 20), asDense(M)];
  const T = (z) => minus(times(dense, z), q);
  const problem = { inclusion: [{ apply: (out, z) => out.set(T(z)) }], shape: [20] };
  const settings = (inertia, relaxation) => ({
    inertia,
    relaxation,
    penalty: 1,
    sigma: 0.5,
    solver: { use: 'gradient-descent', step: 0.2 },
  });

  it("is the paper's first algorithm, and each projection nears the solution", async () => {
    const points = [];
    const watched = inertialRelaxedHpp.derive('watched', {
      after: { correction: stage(({ slots: { current } }) => points.push(minus(current.z, current.p))) },
    });
    runFor(problem, watched(settings(alpha, rho)), 60);
    const best = solved(M, q);
    let [z, before] = [new Float64Array(20), new Float64Array(20)];
    expect(points).to.have.length(60);
    for (const point of points) {
      const [w] = ahead([z], [before]);
      let trial = w;
      const error = () => mix([1, T(trial)], [1, trial], [-1, w]);
      do trial = mix([1, trial], [-0.2, error()]);
      while (norm(error()) > 0.5 * Math.hypot(distance(trial, w), norm(T(trial))));
      const v = T(trial);
      [z, before] = [mix([1, w], [(-rho * dot(minus(w, trial), v)) / dot(v, v), v]), z];
      expectClose(point, z);
      expect(distance(point, best)).to.be.at.most(distance(w, best));
    }
  });

  it('is faster with inertia and relaxation, and diverges with too much of both', () => {
    const steps = (...pair) =>
      stepsUntil(
        problem,
        inertialRelaxedHpp(settings(...pair)),
        (progress) => norm(T(progress.x())) <= 1e-8,
        1000,
      );
    expect(steps(0, 1)).to.be.within(steps(alpha, rho) + 1, 1000);
    expect(divergesAt(problem, inertialRelaxedHpp(settings(0.5, 1.9)), 1000)).to.be.below(1000);
  });
});
