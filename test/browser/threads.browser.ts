import { expect } from 'chai';
import { minimize } from '../../index.js';
import { exactly } from '../core/support.js';
import { CASES, expectSameIterates } from '../hosts/parallel-cases.js';
import { buildSite, launchChromium, openPage, serveSite } from '../support/browser.js';

const ISOLATED = {
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-embedder-policy': 'require-corp',
};

describe('threads in Chromium', () => {
  let browser, files, site;
  before(async () => {
    files = await buildSite({ root: 'test/browser/threads-page', configFile: false });
    browser = await launchChromium();
  });
  afterEach(() => site?.close());
  after(() => browser?.close());

  for (const [where, headers, codes] of [
    ['on a cross-origin-isolated page', ISOLATED, []],
    ['on one thread elsewhere, with a warning', {}, ['one-thread']],
  ]) {
    it(`makes the serial iterates ${where}`, async () => {
      site = await serveSite(files, headers);
      const { page, complaints } = await openPage(browser, site.url);
      for (const [problem, algorithm] of Object.values(CASES)) {
        const options = { algorithm, ...exactly(30) };
        const { x, warnings } = await page.evaluate((job) => globalThis.solve(job), { problem, options });
        expectSameIterates([x], [[...minimize(problem, options).solveSync().x]]);
        expect(warnings.map(({ code }) => code)).to.deep.equal(codes);
      }
      const image = Array.from({ length: 401 }, (_, i) =>
        Array.from({ length: 333 }, (_, j) => Math.sin(i * j)),
      );
      const job = { problem: { use: 'tv-denoise', image, lambda: 0.3 }, options: exactly(500) };
      const { x, warnings } = await page.evaluate(
        (text) => globalThis.solve(JSON.parse(text)),
        JSON.stringify(job),
      );
      expect(x).to.deep.equal([...minimize(job.problem, job.options).solveSync().x]);
      expect(warnings.map(({ code }) => code)).to.deep.equal(codes);
      expect(complaints).to.deep.equal([]);
    });
  }
});
