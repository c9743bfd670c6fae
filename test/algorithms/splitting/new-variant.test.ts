import { expect } from 'chai';
import { Matrix } from 'ml-matrix';
import { dot, mix } from '../../../bench/reproduce/dense-algebra.js';
import { gaussianMatrix, gaussianVector, seededRandom } from '../../../bench/reproduce/instances.js';
import { steeredAdmm } from '../../../examples/new-variant.js';
import { lasso } from '../../../index.js';
import { expectRule, quadraticBlocks } from './quadratic-blocks.js';

describe('the example of a new ADMM variant', () => {
  it('over-relaxes in just those iterations where the residual keeps its direction', async () => {
    const two = quadraticBlocks(2);
    const { step, residual, grams } = two;
    const factors = new Set();
    await expectRule(two, steeredAdmm({ penalty: 2 }), ({ blocks: [u, v], multiplier: y }) => {
      const first = step(0, u, mix([1, y], [2, residual([u, v])]), Matrix.mul(grams[0], 2));
      const r = residual([first, v]);
      const factor = dot(r, residual([u, v])) > 0 ? 1.9 : 1;
      factors.add(factor);
      const second = step(1, v, mix([1, y], [2 * factor, r]), Matrix.mul(grams[1], 2));
      return {
        blocks: [first, second],
        multiplier: mix([1, y], [2 * (factor - 1), r], [2, residual([first, second])]),
      };
    });
    expect(factors.size).to.equal(2);
  });

  it('solves a lasso in fewer iterations than ADMM', () => {
    const random = seededRandom(1);
    const data = { A: gaussianMatrix(random, 30, 60), b: gaussianVector(random, 30), lambda: 1 };
    const [ours, plain] = [steeredAdmm, 'admm'].map((algorithm) => lasso(data, { algorithm }).solveSync());
    expect(ours.status).to.equal('converged');
    expect(ours.objective / plain.objective).to.be.closeTo(1, 1e-6);
    expect(ours.iteration).to.be.below(plain.iteration);
  });
});
