import { expect } from 'chai';
import { measure, stepsOnWideRange } from '../../../bench/reproduce/papers/proximity-l1.js';

describe('proximity-l1 on a quarter of the rows of a DCT of length 8192', () => {
  it('takes about 390 steps to an error under 1e-13 at any dynamic range, unlike the dual method', () => {
    const { steps, errors, dualSteps } = measure(4, 'clean', 2);
    for (const count of steps) expect(count).to.be.within(360, 430);
    expect(Math.max(...errors)).to.be.below(1e-13);
    expect(dualSteps[2]).to.be.within(1.3 * steps[2], 1000);
  });

  it("takes at most 120 steps to the paper's errors under noise", () => {
    const { steps, errors } = measure(4, 'noisy', 10);
    expect(Math.max(...steps)).to.be.at.most(120);
    [6.06e-2, 1.9e-2, 1.13e-3].forEach((error, i) => expect(errors[i]).to.be.closeTo(error, error / 4));
  });

  it('is faster with six raises than with any fixed α, on half of the rows', () => {
    expect(stepsOnWideRange()).to.be.at.most(250);
    for (const alpha of [0.0025, 0.005, 0.01, 0.02, 0.04, 0.08])
      expect(stepsOnWideRange(alpha, 350), `α = ${alpha}`).to.equal(Infinity);
  });
});
