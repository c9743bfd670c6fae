import { expect } from 'chai';
import { relativeError, seededRandom } from '../../../bench/reproduce/instances.js';
import { instanceOf, logSumProblem, METHODS } from '../../../bench/reproduce/papers/log-sum.js';
import { normOf } from '../../../bench/reproduce/recovery.js';
import { minimize, prox } from '../../../index.js';
import {
  expectIterates,
  iteratesOf,
  minus,
  nextT,
  plus,
  repeated,
  scaled,
  shrink,
  slopeOf,
  zeros,
} from '../by-hand.js';
import { logSumViolation } from './stationarity.js';

describe('the solvers for log-sum', () => {
  const [epsilon, mu] = [0.1, 100];
  const rho = 1 / (mu * epsilon ** 2);
  const instance = instanceOf(seededRandom(1), 0, 0.1);
  const problem = logSumProblem(instance, epsilon, mu);
  const L = normOf(instance.A) ** 2;
  const start = () => zeros(128);

  /** The prox of step·(g + (ρ/2)‖·‖²), whose index is in the convex range. */
  function convexProx(v, step) {
    const index = step / (mu * (1 + step * rho));
    return scaled(1 / (1 + step * rho), v).map((z) => {
      const size = Math.abs(z);
      return size <= index / epsilon
        ? 0
        : Math.sign(z) * ((size - epsilon) / 2 + Math.sqrt((size + epsilon) ** 2 / 4 - index));
    });
  }

  function extrapolated(descend) {
    let [before, x, last, t] = [start(), start(), 1, 1];
    return repeated(520, (k) => {
      if (k % 500 === 0) [last, t] = [1, 1];
      const y = plus(x, (last - 1) / t, minus(x, before));
      [before, last, t] = [x, t, nextT(t)];
      return (x = descend(plus(y, -1 / L, slopeOf(instance, y)), x));
    });
  }

  it('take heavy-ball steps in ipiano', async () => {
    const step = (0.995 * 2 * 0.3) / Math.max(L - rho, rho);
    let [before, x] = [start(), start()];
    const expected = repeated(50, () => {
      const moved = plus(plus(x, -step, plus(slopeOf(instance, x), -rho, x)), 0.7, minus(x, before));
      before = x;
      return (x = convexProx(moved, step));
    });
    await expectIterates(problem, 'ipiano', expected);
  });

  it('linearize a quadratic at x, not at y, in pdca-e', () =>
    expectIterates(
      problem,
      METHODS.quadratic,
      extrapolated((v, x) => convexProx(plus(v, rho / L, x), 1 / L)),
      { within: 1e-11 },
    ));

  it('or what log-sum lacks of ℓ1', () => {
    const slope = (x) => x.map((value) => value / (mu * epsilon * (Math.abs(value) + epsilon)));
    const expected = extrapolated((v, x) => shrink(plus(v, 1 / L, slope(x)), 1 / (L * mu * epsilon)));
    return expectIterates(problem, METHODS.l1, expected, { within: 1e-11 });
  });

  it('are forward-backward with a shorter step when they have no momentum', async () => {
    const plain = (step) => {
      let x = start();
      return repeated(50, () => (x = prox(problem.regularizer, plus(x, -step, slopeOf(instance, x)), step)));
    };
    await expectIterates(problem, { use: 'forward-backward', step: 0.1 }, plain(0.1));
    await expectIterates(problem, { use: 'ipiano', inertia: 0, step: 0.1 }, plain(0.1 / (1 + 0.1 * rho)));
    await expectIterates(problem, { ...METHODS.quadratic, momentum: 0 }, plain(1 / (L + rho)));
  });

  it('include pdca-e, which is restarted FISTA on a convex penalty', async () => {
    const convex = { ...problem, regularizer: { use: 'l1', weight: 0.01 } };
    await expectIterates(convex, 'pdca-e', await iteratesOf(convex, { use: 'fista', step: 'fixed' }, 200));
  });

  for (const algorithm of [
    'forward-backward',
    'fista',
    'ipiano',
    'pdca-e',
    'dca',
    'reweighted-l1',
    'monotone-apg',
    'cg-momentum',
    'twist',
    'sparsa',
  ]) {
    it(`end at a stationary point near the signal with ${algorithm}`, () => {
      const { status, x } = minimize(problem, { algorithm, tolerance: 1e-9 }).solveSync();
      expect(status).to.equal('converged');
      expect(logSumViolation(instance, x, epsilon, mu)).to.be.below(1e-7);
      expect(relativeError(x, instance.truth)).to.be.below(0.05);
    });
  }
});
