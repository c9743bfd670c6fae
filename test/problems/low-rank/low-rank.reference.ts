import { expect } from 'chai';
import { alignImages, matrixCompletion, robustPca } from '../../../index.js';
import { relativeError } from '../../../bench/reproduce/instances.js';
import { caseNamed, dataOf, readReference } from '../../support/optima.js';
import { randomMask, singularValues, sumAbs } from './support.js';

async function firstFrames(name, count) {
  const { data, shape } = (await readReference(name)).array;
  return { data: data.slice(0, count * shape[1] * shape[2]), shape: [count, shape[1], shape[2]] };
}

describe('the low-rank problems on real data', () => {
  const known = caseNamed('rpca_escalator');

  for (const [algorithm, tolerance] of [
    [undefined, 1e-4],
    [undefined, 1e-7],
    ['inexact-alm', 1e-4],
    ['inertial-admm', 1e-4],
  ]) {
    it(`reaches the escalator's certified optimum to ${tolerance} by ${algorithm ?? 'default'}`, async () => {
      const fit = robustPca(await dataOf(known), { algorithm, tolerance }).solveSync();
      expect(fit.status).to.equal('converged');
      expect(fit.objective).to.be.within(known.lower_bound * (1 - 1e-9), known.objective * (1 + tolerance));
      expect(fit.objective - fit.gap).to.be.at.most(known.objective);
    });
  }

  it('moves the people of the escalator video into the sparse part', async () => {
    const M = await firstFrames('escalator.npy', 40);
    const fit = robustPca({ M }, { tolerance: 1e-3 }).solveSync();
    expect(fit).to.deep.include({ status: 'converged', shape: [40, 65, 80] });
    const strong = fit.sparse.filter((value) => Math.abs(value) > 25).length;
    expect(strong / M.data.length).to.be.within(0.005, 0.1);
  });

  it('fills in 30% of the small escalator to a tenth', async () => {
    const { M } = await dataOf(known);
    expect(
      relativeError(matrixCompletion({ M, mask: randomMask(M, 0.7) }).solveSync().x, M.data),
    ).to.be.below(0.1);
  });

  it('brings the dummy heads closer to low rank', async () => {
    const images = await firstFrames('rasl_dummy.npy', 16);
    const [before, after] = [1, 100].map((maxRounds) => alignImages({ images, maxRounds }).solveSync());
    const tail = ({ x, shape }) => sumAbs(singularValues(x, shape).slice(3));
    expect(after.status).to.equal('converged');
    expect(tail(after)).to.be.below(0.9 * tail(before));
  });
});
