import { expect } from 'chai';
import { lasso, listPlugins } from '../../index.js';
import { regression } from '../core/support.js';
import { buildSite } from '../support/browser.js';

describe('the smallest bundle', () => {
  it('solves a lasso when minified, and leaves out the container and the other plugins', async () => {
    const [code] = (
      await buildSite({
        configFile: false,
        build: { rolldownOptions: { input: 'scripts/bundles/smallest.js' } },
      })
    ).values();
    const scope = {};
    new Function('globalThis', code)(scope);
    const data = regression();
    expect(scope.lasso(data).solveSync().objective).to.be.closeTo(lasso(data).solveSync().objective, 1e-5);
    const bundled = listPlugins().filter(({ summary }) => code.includes(summary));
    expect(bundled.map(({ name }) => name)).to.include('fista');
    expect(bundled.length).to.be.below(12);
    expect(code.includes('@inversifyjs')).to.equal(false);
  });
});
