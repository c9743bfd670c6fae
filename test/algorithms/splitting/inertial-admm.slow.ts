import { expect } from 'chai';
import { rankOf } from '../../../bench/reproduce/dense-algebra.js';
import { decompose } from '../../../bench/reproduce/papers/inertial-admm.js';

describe("Yang and Tang's experiment", () => {
  it("recovers a matrix of rank 5 in at most 0.8 of ADMM's iterations", () => {
    const [plain, , , ...inertial] = decompose(100, 1, 1e-7);
    for (const { steps, error, found } of inertial) {
      expect(rankOf({ data: found, shape: [100, 100] })).to.equal(5);
      expect(error).to.be.below(1e-6);
      expect(steps).to.be.at.most(0.8 * plain.steps);
    }
  });
});
