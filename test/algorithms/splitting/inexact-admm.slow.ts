import { expect } from 'chai';
import { runFor } from '../../../bench/reproduce/block-runs.js';
import {
  classification,
  correlatedLassos,
  effort,
  FOR_LOGISTIC,
  METHODS,
  solved,
} from '../../../bench/reproduce/papers/inexact-admm.js';

describe("Alves, Eckstein, Geremia and Melo's experiments", () => {
  it('take fewer outer steps than primDR and the plain method, and far fewer inner ones than relerr', () => {
    const problems = correlatedLassos();
    const [proposed, plain, primalDr, relativeError] = ['proposed', 'plain', 'primalDr', 'relativeError'].map(
      (name) => effort(problems, METHODS[name]),
    );
    expect([...plain, ...primalDr, ...relativeError].every(Number.isFinite)).to.equal(true);
    expect(proposed[0]).to.be.at.most(0.8 * Math.min(plain[0], primalDr[0]));
    expect(proposed[1]).to.be.at.most(0.4 * relativeError[1]);
  });

  it('solve a logistic regression in 400 outer and 2000 inner steps', () => {
    const problem = classification(1);
    const { iteration, counts, objective } = solved(problem, FOR_LOGISTIC, 0.05);
    expect(iteration).to.be.at.most(400);
    expect(counts.prox).to.be.at.most(2000);
    expect(objective).to.be.closeTo(runFor(problem, 'fista', 10_000).objective, 1e-7);
  });
});
