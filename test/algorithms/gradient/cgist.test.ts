import { expect } from 'chai';
import {
  gaussianVector,
  NEVER_STOP,
  orthonormalRows,
  seededRandom,
} from '../../../bench/reproduce/instances.js';
import { METHODS, PROBLEMS } from '../../../bench/reproduce/papers/cgist.js';
import { exactLasso, withinError } from '../../../bench/reproduce/recovery.js';
import { DivergenceError, lasso } from '../../../index.js';
import { planted } from '../../problems/sparse/optima.js';
import {
  adjointTimes,
  dot,
  expectIterates,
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

const data = planted().penalised(0.02);
const problem = { use: 'lasso', ...data };
const sameSigns = (x, y) => x.every((value, j) => Math.sign(value) === Math.sign(y[j]));

function reducedGradient(u) {
  const g = slopeOf(data, u);
  return shrink(g, data.lambda).map((off, j) => (u[j] === 0 ? off : g[j] + data.lambda * Math.sign(u[j])));
}

const proximalStep = (u, step) => shrink(plus(u, -step, slopeOf(data, u)), step * data.lambda);

function cauchyStep(u) {
  const r = reducedGradient(u);
  const q = times(data.A, r);
  return proximalStep(u, dot(r, r) / dot(q, q));
}

describe('cgist', () => {
  it('takes the exact step along the reduced gradient, without its extrapolation', async () => {
    let u = zeros(48);
    await expectIterates(
      problem,
      METHODS.CGIST0,
      repeated(20, () => (u = cauchyStep(u))),
      { within: 1e-9 },
    );
  });

  it('extrapolates by parallel tangents while the signs stand still, as far as the orthant allows', async () => {
    let [before, u, jumps] = [undefined, zeros(48), 0];
    const expected = repeated(30, () => {
      let next = cauchyStep(u);
      if (before && sameSigns(next, u) && sameSigns(u, before) && Math.hypot(...reducedGradient(u)) > 1e-12) {
        const change = minus(slopeOf(data, next), slopeOf(data, u)).map((value, j) =>
          u[j] === 0 ? 0 : value,
        );
        const old = reducedGradient(before);
        const ratios = next.map((value, j) => (u[j] === 0 ? Infinity : value / before[j]));
        const beta = Math.min(dot(plus(reducedGradient(u), 1, change), old) / dot(old, old), ...ratios);
        if (beta < 1) jumps++;
        if (beta < 1)
          next = plus(next, -beta, before).map((value, j) => (ratios[j] === beta ? 0 : value / (1 - beta)));
      }
      [before, u] = [u, next];
      return u;
    });
    expect(jumps).to.be.above(2);
    await expectIterates(problem, METHODS.CGIST, expected, { within: 1e-9 });
  });

  it('is forward-backward when given a constant step and no extrapolation', async () => {
    const expected = await iteratesOf(problem, { use: 'forward-backward', step: 0.2 }, 50);
    await expectIterates(problem, { ...METHODS.CGIST0, step: 0.2 }, expected, { within: 1e-14 });
  });

  it('solves an orthogonal system in one step', async () => {
    const random = seededRandom(1);
    const [A, b] = [orthonormalRows(random, 16, 16), gaussianVector(random, 16)];
    await expectIterates({ use: 'lasso', A, b, lambda: 0.3 }, 'cgist', [shrink(adjointTimes(A, b), 0.3)]);
  });

  it('spends three products on a step that changes signs, and two on one that does not', () => {
    const countsAfter = (maxIterations) =>
      lasso(data, { algorithm: 'cgist0', stop: NEVER_STOP, maxIterations }).solveSync().counts;
    const productsIn = (step) => {
      const [before, after] = [countsAfter(step - 1), countsAfter(step)];
      return after.operator + after.adjoint - before.operator - before.adjoint;
    };
    expect([productsIn(2), productsIn(60)]).to.deep.equal([3, 2]);
  });
});

describe('twist', () => {
  it('is forward-backward for a = b = 1', async () => {
    const expected = await iteratesOf(problem, { use: 'forward-backward', step: 'fixed' }, 100);
    await expectIterates(problem, { use: 'twist', a: 1, b: 1 }, expected, { within: 1e-14 });
  });

  it('shows the shrinkage step of each two-step iterate', async () => {
    let [before, u] = [undefined, zeros(48)];
    const expected = repeated(60, () => {
      const shrunk = proximalStep(u, 0.2);
      [before, u] = [u, before ? plus(plus(scaled(1 - 1.5, before), 1.5 - 2, u), 2, shrunk) : shrunk];
      return shrunk;
    });
    await expectIterates(problem, { use: 'twist', a: 1.5, b: 2, step: 0.2, guard: false }, expected);
  });

  it('needs its guard for a = 1.9 and b = 3.9', () => {
    const sensing = PROBLEMS.DCT(seededRandom(1));
    const options = { stop: withinError(exactLasso(sensing), 1e-6), maxIterations: 1000 };
    const run = (guard) => lasso(sensing, { ...options, algorithm: { ...METHODS.TwIST, guard } }).solveSync();
    expect(run(true).status).to.equal('stopped');
    expect(() => run(false)).to.throw(DivergenceError);
  });
});
