import { expect } from 'chai';
import { norm, relativeError } from '../../../bench/reproduce/instances.js';
import { InputError, matrixCompletion, prox } from '../../../index.js';
import { planted, randomMask, times } from './support.js';

describe('matrixCompletion', () => {
  const { M } = planted(40, 30, 2, 0);
  const mask = randomMask(M, 0.6);

  it('fills in the entry that NaN marks', () => {
    const { x } = matrixCompletion(
      {
        M: [
          [1, 2],
          [2, NaN],
        ],
      },
      { tolerance: 1e-10 },
    ).solveSync();
    // The nuclear norm of [[1, 2], [2, t]] is √((1 − t)² + 16) up to t = 4.
    expect(relativeError(x, [1, 2, 2, 1])).to.be.below(1e-4);
  });

  it('recovers a matrix of rank 2, in any units and as a stack', () => {
    for (const unit of [1e-8, 1, 1e8]) {
      const [stack, seen] = [times(unit, M), mask].map((array) => ({ ...array, shape: [40, 5, 6] }));
      const fit = matrixCompletion({ M: stack, mask: seen }).solveSync();
      expect(fit).to.deep.include({ status: 'converged', rank: 2, shape: [40, 5, 6], warnings: [] });
      expect(relativeError(fit.x, stack.data)).to.be.below(1e-3);
    }
  });

  it('gives the same matrix for lambda and for the sigma that it leaves', () => {
    const { x } = matrixCompletion({ M, mask, lambda: 2 }, { tolerance: 1e-10 }).solveSync();
    const sigma = norm(x.map((value, i) => mask.data[i] * (value - M.data[i])));
    expect(
      relativeError(matrixCompletion({ M, mask, sigma }, { tolerance: 1e-9 }).solveSync().x, x),
    ).to.be.below(1e-4);
  });

  it('is the prox of the nuclear norm when nothing is missing', () => {
    expect(
      relativeError(
        matrixCompletion({ M, lambda: 2 }, { tolerance: 1e-12 }).solveSync().x,
        prox('nuclear', M, 2),
      ),
    ).to.be.below(1e-6);
  });

  it('refuses lambda together with sigma', () => {
    expect(() => matrixCompletion({ M, lambda: 1, sigma: 1 }).solveSync()).to.throw(InputError, /not both/);
  });
});
