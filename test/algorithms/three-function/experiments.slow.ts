import { expect } from 'chai';
import {
  ctExperiment,
  fusedExperiment,
  schemes,
  settle,
  snr,
  superResolutionExperiment,
} from '../../../bench/reproduce/papers/three-function.js';
import { largestDifference, stepsOf } from '../../../bench/reproduce/recovery.js';
import { minimize } from '../../../index.js';

const spread = (values) => Math.max(...values) / Math.min(...values) - 1;

describe("the schemes for three functions on their paper's fused lasso", () => {
  const experiment = fusedExperiment();
  const runs = (type, inner) =>
    schemes(type, 4, inner).map((scheme) => settle(experiment, scheme, 1e-8, 5000));

  it('all reach the certified optimum, with any number of inner steps', () => {
    const best = minimize(experiment.problem, { algorithm: 'chambolle-pock', tolerance: 1e-11 }).solveSync();
    expect(best.gap).to.be.below(1e-9);
    expect(snr(best.x, experiment.truth)).to.be.above(38);
    for (const inner of [1, 2, 10])
      for (const { x } of runs('II', inner)) expect(largestDifference(x, best.x)).to.be.below(1e-5);
  });

  it('are slower with primal-dual inner steps, by as much as those shorten the step', () => {
    for (const [type, least, most] of [
      ['II', 2.3, 3.3],
      ['imaging', 1.6, 2.2],
    ]) {
      const [pdfp, condatVu, pd3o, tangWuZhu] = runs(type, 1).map(stepsOf);
      expect(pdfp).to.be.within(450, 900);
      expect(spread([pdfp, pd3o])).to.be.below(0.01);
      for (const count of [condatVu, tangWuZhu]) expect(count / pdfp).to.be.within(least, most);
    }
  });

  it('take the same iterations with ten inner steps', () => {
    expect(spread(runs('I', 10).map(stepsOf))).to.be.below(0.01);
  });

  it('fail with one dual step of 1.9/‖B‖²', () => {
    expect(runs('I', 1).map(({ status }) => status)).to.deep.equal([
      'max-iterations',
      'stopped',
      'max-iterations',
      'stopped',
    ]);
  });
});

describe('the schemes for three functions on images', () => {
  it('agree on a CT scan, where ten inner steps close the gap in iterations', () => {
    const experiment = ctExperiment();
    const runs = schemes('imaging', 8, 1).map((scheme) => settle(experiment, scheme, 1e-6));
    expect(spread(runs.map(({ objective }) => objective))).to.be.below(1e-5);
    expect(runs[1].iteration / runs[0].iteration).to.be.within(1.5, 2);
    expect(
      spread([runs[0].iteration, settle(experiment, schemes('imaging', 8, 10)[1], 1e-6).iteration]),
    ).to.be.below(0.01);
  });

  it('agree on a super-resolution, and gain 4 dB', () => {
    const experiment = superResolutionExperiment(16);
    const runs = schemes('imaging', 8, 1).map((scheme) => settle(experiment, scheme, 1e-8));
    expect(spread(runs.map(({ objective }) => objective))).to.be.below(1e-7);
    expect(snr(runs[0].x, experiment.truth)).to.be.above(4 + snr(experiment.start, experiment.truth));
  });
});
