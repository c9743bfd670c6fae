import { expect } from 'chai';
import {
  decomposition,
  PRINTED_SCLI,
  SPLI,
} from '../../../bench/reproduce/papers/sequential-inertial-admm.js';

describe("Xue, Yang, Ma and Dang's matrix decomposition", () => {
  it('finds the rank and the outliers, alike in both forms', () => {
    const { solve } = decomposition(100, 5, 0.05);
    const [exact, linearized] = [solve(SPLI), solve({ ...PRINTED_SCLI, lastDamping: 1001 })];
    expect(exact.steps).to.be.at.most(600);
    expect(exact.rank).to.equal(5);
    expect(exact.nonzeros).to.be.closeTo(500, 2);
    expect(exact.error).to.be.below(5e-6);
    expect(linearized.steps).to.equal(exact.steps);
    expect(linearized.error).to.be.closeTo(exact.error, 1e-10);
  });

  it('is faster with inertia forwards, and slower with it backwards', () => {
    const { solve } = decomposition(40, 2, 0.05);
    const [forwards, none, backwards] = [0.3, 0, -0.3].map((inertia) => solve({ ...SPLI, inertia }));
    expect(Math.max(forwards.error, none.error, backwards.error)).to.be.below(1e-5);
    expect(none.steps).to.be.within(forwards.steps + 1, backwards.steps - 1);
  });
});
