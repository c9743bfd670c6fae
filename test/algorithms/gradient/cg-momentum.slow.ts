import { expect } from 'chai';
import { seededRandom } from '../../../bench/reproduce/instances.js';
import {
  constructed,
  cycleError,
  smoothMethods,
  stepsToRecover,
} from '../../../bench/reproduce/papers/cg-momentum.js';

describe("conjugate-gradient momentum on its paper's problems", () => {
  const methods = smoothMethods(0.3);

  it('beats Nesterov, the heavy ball and plain descent on the Laplacian of a cycle', () => {
    expect(cycleError(methods.FRGD, 2400)).to.be.below(1e-6);
    const errors = ['FRGD', 'NAG', 'GDM', 'GD'].map((name) => cycleError(methods[name], 3000));
    expect(errors).to.deep.equal(errors.toSorted((p, q) => p - q));
  });

  it('ends there after 250 exact steps', () => {
    expect(cycleError({ use: 'momentum-descent', momentum: 'fletcher-reeves' }, 250)).to.be.below(1e-9);
  });

  it('converges as printed at λ = 0.01, where Polak-Ribière is ISTA in effect', () => {
    const instance = constructed(seededRandom(1), 'l1', 1e-2);
    const [ISTA, FR, PR, HS] = ['ISTA', 'FR', 'PR', 'HS'].map((method) => stepsToRecover(instance, method));
    expect(Math.max(FR, PR, HS)).to.be.at.most(500);
    expect(PR).to.be.closeTo(ISTA, 0.05 * ISTA);
  });

  for (const lambda of [1e-2, 1e-3]) {
    it(`needs under half of FISTA's iterations with either guard, at λ = ${lambda}`, () => {
      for (const seed of [1, 2, 3, 4, 5]) {
        const instance = constructed(seededRandom(seed), 'l1', lambda);
        const half = stepsToRecover(instance, 'FISTA') / 2;
        expect(stepsToRecover(instance, 'FR restart'), `seed ${seed}`).to.be.at.most(Math.min(110, half));
        expect(stepsToRecover(instance, 'FR mapping'), `seed ${seed}`).to.be.at.most(Math.min(150, half));
      }
    });
  }

  it('finds the stationary point of ℓ1 − ℓ2 sooner than DCA', () => {
    const instance = constructed(seededRandom(1), 'l1-minus-l2', 1e-2);
    const [guarded, APG, DCA] = ['FR restart', 'APG', 'DCA'].map((method) =>
      stepsToRecover(instance, method),
    );
    expect(APG).to.be.within(guarded, DCA);
    expect(DCA).to.be.below(1000);
  });
});
