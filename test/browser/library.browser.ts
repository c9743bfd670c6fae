import { expect } from 'chai';
import { lasso } from '../../index.js';
import { regression, until } from '../core/support.js';
import { buildSite, launchChromium, openPage, serveSite } from '../support/browser.js';

const data = regression();
const optimum = lasso(data, { tolerance: 1e-12 }).solveSync().objective;
const policy = (scripts) => ({
  'content-security-policy': `default-src 'none'; img-src 'self'; script-src ${scripts}; report-uri /report`,
});
const WITH_WASM = policy("'self' 'wasm-unsafe-eval'");
const WITHOUT_WASM = policy("'self'");

describe('the library in Chromium', () => {
  let browser, files, site, page, complaints;
  before(async () => {
    files = await buildSite({ root: 'test/browser/page', configFile: false });
    browser = await launchChromium();
  });
  afterEach(async () => {
    await page?.close();
    site?.close();
  });
  after(() => browser?.close());

  async function run(scenario, input, headers = WITH_WASM) {
    site = await serveSite(files, headers);
    ({ page, complaints } = await openPage(browser, site.url));
    return page.evaluate(([name, value]) => globalThis.scenarios[name](value), [scenario, input]);
  }

  function expectSolved(event, backend) {
    expect(event).to.include({ status: 'converged', backend });
    expect(event.objective).to.be.closeTo(optimum, 1e-6 * optimum);
  }

  /** What the page has reported as blocked. A violation made on purpose comes last, and shows that reports arrive. */
  async function violations() {
    await page.evaluate(() =>
      document.head.append(Object.assign(document.createElement('style'), { textContent: 'p {}' })),
    );
    const blocked = () => site.reports.map((report) => JSON.parse(report)['csp-report']['blocked-uri']);
    await until(() => blocked().includes('inline'));
    return blocked().filter((what) => what !== 'inline');
  }

  for (const worker of [false, true]) {
    const where = worker ? 'in a Web Worker' : 'on the page';

    it(`solves with SIMD ${where} under a strict policy, and violates nothing`, async () => {
      for (const event of await run('solve', { data, worker })) expectSolved(event, 'simd');
      expect(complaints).to.deep.equal([]);
      expect(await violations()).to.deep.equal([]);
    });

    it(`falls back ${where} where the policy forbids WebAssembly, after asking once`, async () => {
      for (const event of await run('solve', { data, worker }, WITHOUT_WASM)) expectSolved(event, 'plain');
      expect(await violations()).to.deep.equal(['wasm-eval']);
    });

    it(`violates nothing ${where} without WebAssembly when it is told to be plain`, async () => {
      for (const event of await run('solve', { data, worker, backend: 'plain' }, WITHOUT_WASM))
        expectSolved(event, 'plain');
      expect(complaints).to.deep.equal([]);
      expect(await violations()).to.deep.equal([]);
    });
  }

  it('sends live inputs, transferred arrays and typed errors through a Web Worker', async () => {
    const { events, left, error } = await run('live', data);
    expect(events.map(({ revision }) => revision)).to.deep.equal([0, 1]);
    expectSolved(events[1], 'simd');
    expect([left, error.typed]).to.deep.equal([0, true]);
  });

  it("runs the user's plugin in the user's worker", async () => {
    (await run('ownPlugin')).forEach((value, i) => expect(value).to.be.closeTo([1, 0.5][i], 1e-9));
  });

  for (const [fault, message] of [
    ['close', /died.*closed/],
    ['crash', /died.*SyntaxError/],
    ['missing', /died.*could not be loaded/],
  ]) {
    it(`reports a dead worker (${fault})`, async () =>
      expect((await run('death', fault)).message).to.match(message));
  }

  it('keeps SIMD through 1,000 runs on one page, finished or cancelled', async () => {
    expect(await run('manyRuns', { data, count: 1000 })).to.deep.equal({
      'converged simd': 500,
      'running simd': 500,
    });
    expect(complaints).to.deep.equal([]);
  });

  it('holds 140 runs at once', async () => {
    const { objective } = lasso(data, { algorithm: 'fista', maxIterations: 1 }).solveSync();
    const objectives = await run('crowd', { data, count: 140 });
    expect(objectives).to.have.length(140);
    for (const value of objectives) expect(value).to.be.closeTo(objective, 1e-9);
  });

  it('lets a timer stop an endless run', async () =>
    expect((await run('stoppedByTimer', data)).status).to.equal('stopped'));
});
