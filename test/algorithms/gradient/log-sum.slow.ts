import { expect } from 'chai';
import { lastValueFrom, map, pairwise, max } from 'rxjs';
import { NEVER_STOP, seededRandom } from '../../../bench/reproduce/instances.js';
import {
  frobeniusDescent,
  instanceOf,
  logSumProblem,
  METHODS,
  recover,
  scoreOf,
} from '../../../bench/reproduce/papers/log-sum.js';
import { meansOver } from '../../../bench/reproduce/recovery.js';
import { minimize } from '../../../index.js';
import { logSumViolation } from './stationarity.js';

describe("the solvers for log-sum at their paper's size", () => {
  let instance, problem;
  before(() => {
    instance = instanceOf(seededRandom(1));
    problem = logSumProblem(instance, 0.1, 100);
  });

  it('all reach one stationary point', () => {
    const runs = ['forward-backward', ...Object.values(METHODS)].map((method) =>
      recover(problem, method, { tolerance: 1e-10 }),
    );
    for (const { objective, x } of runs) {
      expect(objective).to.be.closeTo(runs[0].objective, 1e-8);
      expect(logSumViolation(instance, x, 0.1, 100)).to.be.below(1e-7);
    }
  });

  it('never raise the objective in forward-backward and monotone-apg', async () => {
    for (const algorithm of ['forward-backward', 'monotone-apg']) {
      const run = minimize(problem, { algorithm, stop: NEVER_STOP, maxIterations: 400 });
      const rises = run.pipe(
        pairwise(),
        map(([before, now]) => now.objective - before.objective),
      );
      expect(await lastValueFrom(rises.pipe(max())), algorithm).to.be.below(1e-12);
    }
  });

  it('take about 137 and 187 iterations in the two splittings, with no false non-zero', () => {
    const [quadratic, firstError, firstFalse, l1, secondError, secondFalse] = meansOver(10, (random) => {
      const drawn = instanceOf(random);
      return [METHODS.quadratic, METHODS.l1].flatMap((method) =>
        scoreOf(recover(logSumProblem(drawn, 0.1, 100), method), drawn),
      );
    });
    expect(quadratic).to.be.within(100, 170);
    expect(l1).to.be.within(150, 230);
    expect(Math.max(firstError, secondError)).to.be.below(0.02);
    expect(firstFalse + secondFalse).to.equal(0);
  });

  it('take over 2000 with the Frobenius step', () => {
    expect(recover(problem, frobeniusDescent(instance)).iteration).to.be.within(2000, 5000);
  });
});
