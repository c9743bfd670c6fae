import { expect } from 'chai';
import { fusedLasso, sheppLogan, tvDenoise } from '../../../index.js';
import { cases, dataOf, inputOf } from '../../support/optima.js';

describe('the certified optima of imaging', function () {
  this.timeout(120_000);

  for (const known of cases.filter(({ kind }) => /^(tv_|fused_)/.test(kind))) {
    it(`${known.name} converges to within the tolerance, with a true gap`, async () => {
      const data = await dataOf(known);
      const fused = known.kind === 'fused_lasso';
      const pipeline = fused
        ? fusedLasso(data)
        : tvDenoise({
            image: data.b,
            lambda: data.lambda,
            isotropic: known.kind === 'tv_iso',
          });
      const { status, objective, gap } = await pipeline.solve();
      expect(status).to.equal('converged');
      expect(objective / known.objective - 1).to.be.within(-1e-10, fused ? 1e-6 : 1e-4);
      expect(objective - gap).to.be.at.most(known.objective * (1 + 1e-13));
    });
  }

  it('sheppLogan is the usual phantom, to within a pixel at its edges', async () => {
    const read = await inputOf('phantom.png', 'b');
    const { data, shape } = read;
    const grey = data.filter((_, i) => i % (shape[2] ?? 1) === 0);
    const near = [-1, 0, 1].flatMap((down) => [-1, 0, 1].map((across) => down * shape[1] + across));
    const strays = sheppLogan(shape[0]).data.filter(
      (value, i) => !near.some((step) => Math.abs(grey[i + step] - value) < 0.01),
    );
    expect(strays.length).to.equal(0);
  });
});
