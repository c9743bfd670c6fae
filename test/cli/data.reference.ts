import { expect } from 'chai';
import { pathTo, succeeds } from './support.js';

const data = (name) => pathTo(`../../../shared/data/${name}`);
const eventOf = async (line, file) => JSON.parse((await succeeds(`${line} --json`, [data(file)])).out);

describe('the command on real data', () => {
  it('solves the colon-cancer lasso on the SIMD path', async () => {
    const event = await eventOf('lasso --lambda 0.42495915', 'colon-cancer.libsvm');
    expect(event).to.include({ backend: 'simd', nonzeros: 57 });
    expect(event.objective).to.be.closeTo(3.9336, 5e-5);
  });

  it('finds X and Y in a MATLAB file, and agrees with its LIBSVM copy', async () => {
    const line = 'sparse-logistic --lambda 50';
    const [first, second] = [await eventOf(line, 'pcmac.mat'), await eventOf(line, 'pcmac.libsvm')];
    expect(first.nonzeros).to.be.above(0);
    expect(first.objective).to.be.closeTo(second.objective, 2e-6 * second.objective);
  });

  it('advises an intercept for the raw diabetes table, and not for the centred one', async () => {
    const line = 'lasso --target target --lambda 100';
    expect((await succeeds(line, [data('diabetes.csv')])).err).to.contain('add --intercept');
    expect((await succeeds(line, [data('derived/diabetes_std.csv')])).err).to.equal('');
  });
});
