import { expect } from 'chai';
import { relativeError, seededRandom } from '../../../bench/reproduce/instances.js';
import { meanProducts, METHODS, PROBLEMS, productsUntil } from '../../../bench/reproduce/papers/cgist.js';
import { exactLasso, meansOver } from '../../../bench/reproduce/recovery.js';
import { iteratesOf } from '../by-hand.js';

describe("cgist on its paper's problems", () => {
  it('takes about 45 products on a partial DCT, where forward-backward takes about 143', () => {
    const [plain, cauchy, full] = meanProducts('DCT', ['FBS', 'CGIST0', 'CGIST'], 20);
    expect(full).to.be.within(35, 55);
    expect(cauchy).to.be.within(full, plain);
    expect(plain).to.be.within(Math.max(2.5 * full, 115), 170);
  });

  it('takes under a sixth of the products of forward-backward on a Gaussian matrix', () => {
    const [plain, full] = meanProducts('Gaussian', ['FBS', 'CGIST'], 20);
    expect(full).to.be.at.most(Math.min(150, plain / 6));
  });

  it('gains most from its extrapolation on a deconvolution', () => {
    const [cauchy, full] = meanProducts('Deconvolution', ['CGIST0', 'CGIST'], 20);
    expect(full).to.be.at.most(Math.min(400, cauchy / 1.5));
  });

  it('gains six more digits for under 25 products', () => {
    const [extra] = meansOver(20, (random) => {
      const data = PROBLEMS.Gaussian(random);
      const best = exactLasso(data);
      const [rough, fine] = [1e-6, 1e-12].map((error) => productsUntil(data, best, METHODS.CGIST, error));
      return [fine - rough];
    });
    expect(extra).to.be.below(25);
  });

  for (const [name, draw] of Object.entries(PROBLEMS)) {
    it(`ends within |S| + 3 steps of finding the signs, and stays there (${name})`, async () => {
      for (const seed of [1, 2, 3, 4]) {
        const data = draw(seededRandom(seed));
        const best = exactLasso(data);
        const iterates = await iteratesOf({ use: 'lasso', ...data }, seed % 2 ? METHODS.CGIST : 'cgist', 600);
        const errors = iterates.map((x) => relativeError(x, best));
        const arrival = errors.findIndex((error) => error < 1e-10);
        const settled =
          1 +
          iterates
            .slice(0, arrival)
            .findLastIndex((x) => x.some((value, j) => Math.sign(value) !== Math.sign(best[j])));
        expect(arrival, `seed ${seed}`).to.be.within(0, settled + best.filter(Boolean).length + 3);
        expect(Math.max(...errors.slice(arrival)), `seed ${seed}`).to.be.below(1e-9);
      }
    });
  }
});
