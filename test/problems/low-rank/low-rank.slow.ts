import { expect } from 'chai';
import { relativeError } from '../../../bench/reproduce/instances.js';
import { robustPca } from '../../../index.js';
import { planted } from './support.js';

describe('robustPca at size', () => {
  it('solves 20,000 × 20 in far less memory than the 3.2 GB of one square', () => {
    const { M, lowRank } = planted(20_000, 20, 1, 0.01);
    const before = process.memoryUsage().rss;
    const fit = robustPca({ M }, { tolerance: 1e-3 }).solveSync();
    expect(process.memoryUsage().rss - before).to.be.below(300e6);
    expect(fit.status).to.equal('converged');
    expect(relativeError(fit.x, lowRank)).to.be.below(0.2);
  });
});
