import { expect } from 'chai';
import { near, stepsUntil } from '../../../bench/reproduce/block-runs.js';
import {
  consensusLasso,
  elasticNet,
  elasticNetRatios,
  exchange,
  pursuit,
} from '../../../bench/reproduce/papers/generalized-admm.js';

describe("Deng's experiments", () => {
  it('contract the elastic net within the global bound, and faster at the optimal penalty', async () => {
    const instance = elasticNet();
    const ratios = await elasticNetRatios(instance);
    expect(Math.max(...ratios)).to.be.below(1 / (1 + 2 / (100 / 0.2 + 100.2 / 100)));
    expect(ratios.at(-1)).to.be.below(0.85);
    const [optimal, printed] = ['optimal-penalty', 100].map((penalty) =>
      stepsUntil(instance.problem, { use: 'generalized-admm', penalty }, near(instance.best, 1e-6), 400),
    );
    expect(optimal).to.be.below(printed);
  });

  it('bring the consensus to the centralised lasso at a linear rate', () => {
    const { ratios, error } = consensusLasso();
    expect(Math.max(...ratios)).to.be.at.most(0.779);
    expect(error).to.be.below(1e-7);
  });

  it('solve basis pursuit far sooner with tuned weights', () => {
    const { steps, undone, tuned, safe, split } = pursuit(300, 1000, 60, 100);
    expect(steps(tuned, 1e-8, 600)).to.be.at.most(600);
    expect(undone.steps).to.be.within(1, 10);
    expect(steps(tuned, 1e-4, 300)).to.be.at.most(300);
    expect(steps(safe, 1e-2, 1500)).to.be.within(5 * steps(tuned, 1e-2, 300), 1500);
    expect(steps(split, 1e-2, 300)).to.equal(Infinity);
  });

  it('solve the exchange problem best with tuned weights', () => {
    const { objectives, residuals } = exchange();
    expect(objectives[0]).to.be.below(Math.min(1e-18, ...objectives.slice(1)));
    expect(residuals[0]).to.be.below(Math.min(1e-9, ...residuals.slice(1)));
  });
});
