import { expect } from 'chai';
import { sparseRecovery } from '../../../bench/reproduce/papers/distributed-douglas-rachford.js';

describe("Hu, Xie, Cai and Han's sparse recovery", () => {
  it("reaches ADMM's PSNR, near that of least squares on the true support", async () => {
    const { distributed, admm, oracle } = await sparseRecovery(1500, 0.02);
    expect(distributed.psnr).to.be.closeTo(admm.psnr, 0.1);
    expect(distributed.psnr).to.be.closeTo(oracle, 1.5);
  });
});
