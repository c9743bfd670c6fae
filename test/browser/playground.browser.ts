import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect } from 'chai';
import { encode } from 'fast-png';
import { createServer } from 'vite';
import { sparseSignal } from '../../examples/playground/data/signal.js';
import { lasso } from '../../index.js';
import { buildSite, launchChromium, openPage, serveSite } from '../support/browser.js';

const ROOT = 'examples/playground';
const PATIENCE_MS = 90_000;
const TABS = ['Sparse', 'Picture', 'MRI', 'Video'];

/** A PNG that is red on the left and blue on the right. */
function flag(width, height) {
  const pixels = Array.from({ length: width * height }, (_, i) =>
    i % width < width / 2 ? [220, 30, 30] : [30, 30, 220],
  );
  return Buffer.from(encode({ width, height, channels: 3, data: Uint8Array.from(pixels.flat()) }));
}

describe('the playground in Chromium', () => {
  let browser, site, scratch, page, panel, complaints;
  let visits = 0;
  before(async () => {
    // Under node_modules, so that programs written there find rxjs.
    mkdirSync('node_modules/.cache', { recursive: true });
    scratch = mkdtempSync(resolve('node_modules/.cache/playground-'));
    site = await serveSite(await buildSite({ root: ROOT }));
    browser = await launchChromium();
    // One page serves all tests, since starting a renderer takes longer than most of them.
    ({ page, complaints } = await openPage(browser, 'about:blank'));
    page.setDefaultTimeout(PATIENCE_MS);
    panel = page.getByRole('tabpanel');
  });
  after(async () => {
    await browser?.close();
    site?.close();
    rmSync(scratch, { recursive: true, force: true });
  });

  /** A test that opens a scene, waits for its first answer, and allows nothing on the console. */
  const inScene =
    (id, body, options = {}) =>
    async () => {
      await visit(`${site.url}?visit=${++visits}#${id}`, options);
      await body();
      expect(complaints).to.deep.equal([]);
    };

  async function visit(url, { width = 1280, colorScheme = 'light', reducedMotion = 'no-preference' } = {}) {
    complaints.length = 0;
    await page.setViewportSize({ width, height: 800 });
    await page.emulateMedia({ colorScheme, reducedMotion });
    await page.goto(url);
    await converged('cold');
  }

  const figure = (name) => panel.locator(`dt:text-is("${name}") + dd`);
  const number = async (name) => Number(await figure(name).textContent());
  const stages = () => panel.getByRole('list', { name: 'Stages' }).getByRole('listitem').allTextContents();
  const code = () => panel.getByRole('group', { name: 'Program' }).textContent();
  const menu = () => panel.getByRole('combobox', { name: 'Algorithm' });
  const variant = (name) => panel.getByRole('checkbox', { name });
  const slider = (name) => panel.getByRole('slider', { name });
  const caption = (title) => panel.locator('figcaption', { hasText: title });
  const decibels = async (title) => Number(/([\d.]+) dB/.exec(await caption(title).textContent())[1]);
  const choose = (name, buffer) =>
    panel.getByLabel('Drop a picture').setInputFiles({ name, mimeType: 'image/png', buffer });
  // Chromium warns when one canvas is read twice, so each reading takes a copy.
  const pixel = (name, x, y) =>
    panel.getByRole('img', { name }).evaluate(
      (canvas, at) => {
        const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d');
        copy.drawImage(canvas, 0, 0);
        return [...copy.getImageData(...at, 1, 1).data];
      },
      [x, y],
    );

  const converged = (start) =>
    panel.locator('dl', { hasText: new RegExp(`^Statusconverged.*Start${start}$`) }).waitFor();

  async function showTab(name) {
    await page.getByRole('tab', { name }).click();
    await page.getByRole('tab', { name, selected: true }).waitFor();
    await converged('cold');
  }

  /** Picks each algorithm of the menu in turn; one that refused the problem would have no stages. */
  async function expectMenuAccepted() {
    const counts = await menu().evaluate((select) =>
      [...select.options].map(({ value }) => {
        select.value = value;
        select.dispatchEvent(new Event('change', { bubbles: true }));
        return [value, select.closest('section').querySelectorAll('ol > li').length];
      }),
    );
    expect(counts).to.have.length.above(4);
    for (const [algorithm, count] of counts) expect(count, algorithm).to.be.above(0);
  }

  async function expectLassoSolved(lambda) {
    const { A, b } = sparseSignal();
    const { objective } = lasso({ A, b, lambda }, { tolerance: 1e-10 }).solveSync();
    expect(await number('Objective')).to.be.closeTo(objective, 1e-5 * objective);
    expect(await number('Gap')).to.be.within(0, 1.05e-6 * objective);
  }

  it(
    'races algorithms to the optimum in a worker, and follows the slider from where it is',
    inScene('sparse', async () => {
      expect(page.workers()).to.have.length(1);
      await expectLassoSolved(0.02);
      for (const name of ['fista', 'forward-backward', 'admm', 'cgist'])
        await panel
          .getByRole('listitem')
          .filter({ hasText: new RegExp(`^${name} converged`) })
          .waitFor();

      await slider('λ').press('ArrowRight');
      await converged('warm');
      await expectLassoSolved(0.025);
      expect(await code()).to.include('BehaviorSubject(0.025)');
      const warm = await number('Iterations');
      await panel.getByRole('button', { name: 'Restart' }).click();
      await converged('cold');
      expect(warm).to.be.below(await number('Iterations'));
    }),
  );

  it(
    'changes the stages, the code and the run with the algorithm and its variants',
    inScene('sparse', async () => {
      expect(await variant('linearization').isDisabled()).to.equal(true);
      await menu().selectOption('admm');
      expect(await stages()).to.deep.equal(['predict', 'first', 'last', 'residual', 'dual', 'penalty']);
      const counts = new Set();
      for (const name of ['relaxation', 'inertia', 'linearization']) {
        await variant(name).check();
        await panel.locator('[data-status=converged], [data-status=max-iterations]').waitFor();
        counts.add(await number('Iterations'));
      }
      expect(counts.size).to.equal(3);
      expect(await stages()).to.include.members(['relaxation', 'inertia']);
      expect(await code()).to.include("inertial(relaxed(linearized('admm')))");

      await menu().selectOption('working-set');
      await converged('cold');
      await expectLassoSolved(0.02);
      expect(await panel.locator('[type=checkbox]:is(:enabled, :checked)').count()).to.equal(0);
      expect(await code())
        .to.include("run('working-set')")
        .and.not.include('inertial');
      await expectMenuAccepted();
    }),
  );

  it(
    'shows a warning, and the error of a worker that dies, and then runs again',
    inScene('sparse', async () => {
      await variant('relaxation').check();
      await panel.getByText('convergence is proven only').waitFor();
      await variant('relaxation').uncheck();
      await converged('cold');
      expect(await panel.getByText('convergence is proven only').count()).to.equal(0);

      await page.workers()[0].evaluate(() => void setTimeout(() => close()));
      await panel
        .getByRole('alert')
        .filter({ hasText: /ProxflowError: .*worker/ })
        .waitFor();
      expect(await figure('Status').textContent()).to.equal('failed');
      await slider('λ').press('ArrowRight');
      await converged('cold');
      await expectLassoSolved(0.025);
    }),
  );

  it(
    'denoises with a live λ and deblurs, with only the algorithms that can',
    inScene('picture', async () => {
      const best = await decibels('Restored');
      expect(best).to.be.above((await decibels('Spoilt')) + 10);
      await slider('λ').press('PageDown');
      await converged('warm');
      expect(await decibels('Restored')).to.be.below(best - 1);

      await panel.getByRole('radio', { name: 'deblur' }).check();
      await converged('cold');
      expect(await decibels('Restored')).to.be.above((await decibels('Spoilt')) + 8);
      expect(await code()).to.include('deblur({ image, kernel, lambda }');
      await expectMenuAccepted();
    }),
  );

  it(
    'takes a dropped or chosen picture, refuses another file, and shows names as text',
    inScene('picture', async () => {
      const dataTransfer = await page.evaluateHandle(
        (bytes) => {
          const transfer = new DataTransfer();
          transfer.items.add(new File([Uint8Array.from(bytes)], '<b>flag.png'));
          return transfer;
        },
        [...flag(40, 20)],
      );
      await panel.getByRole('img', { name: 'Spoilt' }).dispatchEvent('drop', { dataTransfer });
      await caption('<b>flag.png').waitFor();
      await converged('cold');
      expect((await pixel('Restored', 10, 10))[0]).to.be.closeTo(220, 15);
      expect((await pixel('Restored', 30, 10))[2]).to.be.closeTo(220, 15);

      await choose('<i>notes.png', Buffer.from('not a picture'));
      const refusal = panel.getByRole('alert').filter({ hasText: '<i>notes.png is not a picture' });
      await refusal.waitFor();
      expect(await caption('<b>flag.png').count()).to.equal(1);

      await choose('strip.png', flag(800, 2));
      await caption('strip.png').waitFor();
      await converged('cold');
      expect(await refusal.count()).to.equal(0);
      const restored = panel.getByRole('img', { name: 'Restored' });
      expect(await restored.evaluate(({ width, height }) => [width, height])).to.deep.equal([192, 1]);
      await expectMenuAccepted();
    }),
  );

  it(
    'reconstructs the phantom, and less well from fewer lines',
    inScene('mri', async () => {
      const many = await decibels('Reconstructed');
      expect(many).to.be.above((await decibels('Zero-filled')) + 15);
      await slider('Lines').press('Home');
      await converged('warm');
      expect(await decibels('Reconstructed')).to.be.below(many - 15);
      await expectMenuAccepted();
    }),
  );

  it(
    'takes a car out of the background, and plays the video on request',
    inScene(
      'video',
      async () => {
        expect(await caption('Background').textContent()).to.include('rank 1');
        const [car, road] = [
          [17, 45],
          [40, 45],
        ];
        expect((await pixel('Video', ...car))[0]).to.be.above(230);
        expect((await pixel('Background', ...car))[0]).to.be.closeTo((await pixel('Video', ...road))[0], 3);
        expect((await pixel('Foreground', ...car))[0]).to.be.above(200);
        expect((await pixel('Foreground', ...road))[0]).to.be.below(3);

        await slider('λ').press('ArrowRight');
        await converged('warm');
        expect(await slider('Frame').inputValue()).to.equal('0');
        await panel.getByRole('button', { name: 'Play' }).click();
        await slider('Frame').and(panel.locator(':not([aria-valuetext="1"])')).waitFor();
        await expectMenuAccepted();
      },
      { reducedMotion: 'reduce' },
    ),
  );

  it(
    'works by keyboard alone, with a ring on whatever has the focus',
    inScene('sparse', async () => {
      async function press(key, target) {
        await page.keyboard.press(key);
        await target.and(page.locator(':focus')).waitFor();
        expect(await target.evaluate((focused) => getComputedStyle(focused).outlineStyle)).to.equal('solid');
      }
      const tab = (name) => page.getByRole('tab', { name, selected: true });
      await press('Tab', tab('Sparse'));
      await press('ArrowLeft', tab('Video'));
      await press('Home', tab('Sparse'));
      await press('Tab', panel.getByRole('button', { name: 'Restart' }));
      await press('Tab', slider('λ'));
      await press('ArrowLeft', slider('λ'));
      await press('Tab', menu());
      await press('ArrowDown', menu());
      await press('Tab', variant('inertia'));
      await press('Space', variant('inertia'));
      expect(await code())
        .to.include("inertial('forward-backward')")
        .and.include('(0.016)');
    }),
  );

  it(
    'fits every scene into 390 pixels, in the dark',
    inScene(
      'sparse',
      async () => {
        for (const name of TABS) {
          await showTab(name);
          await panel.locator('summary').click();
          expect(await page.evaluate(() => document.documentElement.scrollWidth), name).to.be.at.most(390);
        }
        const background = await page.evaluate(() => getComputedStyle(document.body).backgroundColor);
        expect(Math.max(...background.match(/\d+/g))).to.be.below(64);
      },
      { width: 390, colorScheme: 'dark' },
    ),
  );

  it(
    'shows code that runs, and reaches the objective on screen',
    inScene('sparse', async () => {
      const programs = [];
      async function keep() {
        await converged('cold');
        programs.push({ text: await code(), objective: await figure('Objective').textContent() });
      }
      for (const name of ['Sparse', 'MRI', 'Video', 'Picture']) {
        await showTab(name);
        if (name === 'MRI') await variant('relaxation').check();
        await keep();
      }
      await choose("Jo's #1.png", flag(40, 20));
      await caption("Jo's #1.png").waitFor();
      await panel.getByRole('radio', { name: 'deblur' }).check();
      await keep();

      cpSync(join(ROOT, 'data'), scratch, { recursive: true });
      const input = programs.map(({ text }, i) => {
        writeFileSync(join(scratch, `${i}.ts`), text);
        writeFileSync(join(scratch, `${i}.html`), `<script type="module" src="./${i}.ts"></script>`);
        return join(scratch, `${i}.html`);
      });
      const files = await buildSite({
        root: scratch,
        configFile: join(ROOT, 'vite.config.ts'),
        build: { rolldownOptions: { input } },
      });
      const copies = await serveSite(files.set("/Jo's%20%231.png", flag(40, 20)));
      try {
        for (const [i, { objective }] of programs.entries()) {
          const [message] = await Promise.all([
            page.waitForEvent('console', (logged) => /^(fista )?converged/.test(logged.text())),
            page.goto(`${copies.url}${i}.html`),
          ]);
          expect(Number(message.text().split(' ').at(-1)).toPrecision(6)).to.equal(objective);
        }
      } finally {
        copies.close();
      }
    }),
  );

  it("solves on Vite's development server too, as npm run playground serves it", async () => {
    const server = await createServer({
      root: ROOT,
      logLevel: 'error',
      cacheDir: join(scratch, 'vite'),
      server: { host: '127.0.0.1', port: 0, watch: null },
    });
    try {
      await server.listen();
      await visit(server.resolvedUrls.local[0]);
      await expectLassoSolved(0.02);
      expect(complaints).to.deep.equal([]);
    } finally {
      await page.goto('about:blank');
      await server.close();
    }
  });
});
