// Installs the working tree as users do, outside the checkout. It needs the npm registry, git and Chromium.
import { spawnSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { createServer } from 'vite';
import { buildSite, launchChromium, openPage, serveSite } from '../support/browser.js';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const entries = Object.keys(manifest.exports)
  .filter((path) => !path.endsWith('.json'))
  .map((path) => `proxflow${path.slice(1)}`);
const tool = (name) => resolve('node_modules/.bin', name);

function run(cwd, command, ...args) {
  const { status, stdout, stderr, error } = spawnSync(command, args, { cwd, encoding: 'utf8' });
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} failed:\n${error ?? stdout + stderr}`);
  return stdout;
}

function readmeExample() {
  const match = /^```(?:ts|js)\n(.*?)^```/ms.exec(readFileSync('README.md', 'utf8'));
  if (!match) throw new Error('README.md has no ts or js block.');
  return match[1];
}

/** The same program with `require` for each import. */
const asCommonJs = (code) =>
  `(async () => {\n${code.replace(/^import (\{.*?\}) from ('.*?');/gms, (_, names, from) => `const ${names.replaceAll(' as ', ': ')} = require(${from});`)}\n})();`;

describe('the package', () => {
  let folder, source, tarball;

  before(() => {
    folder = mkdtempSync(join(tmpdir(), 'proxflow-'));
    source = join(folder, 'source');
    for (const file of run('.', 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split(
      '\0',
    ))
      if (file && existsSync(file)) cpSync(file, join(source, file));
    run(source, 'git', 'init');
    run(source, 'git', 'add', '--all');
    run(
      source,
      'git',
      '-c',
      'user.name=test',
      '-c',
      'user.email=test@example.invalid',
      'commit',
      '--message',
      'Test',
    );
    symlinkSync(resolve('node_modules'), join(source, 'node_modules'));
    run(source, 'npm', 'pack', '--pack-destination', folder);
    tarball = join(folder, `proxflow-${manifest.version}.tgz`);
  });
  after(() => rmSync(folder, { recursive: true, force: true }));

  it('passes publint', () => void run(folder, tool('publint'), 'run', tarball, '--strict'));
  it('passes attw', () => void run(folder, tool('attw'), tarball, '--profile', 'esm-only'));

  for (const origin of ['npm pack', 'a git URL']) {
    describe(`installed from ${origin}`, () => {
      let app;
      const install = (...names) =>
        run(app, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', ...names);
      function node(file, code) {
        writeFileSync(join(app, file), code);
        return run(app, process.execPath, file);
      }

      before(() => {
        app = join(folder, origin.replaceAll(' ', '-'));
        mkdirSync(app);
        writeFileSync(join(app, 'package.json'), '{ "private": true }');
        install(origin === 'npm pack' ? tarball : `git+${pathToFileURL(source)}`);
      });

      it("runs the README's example by import and by require", () => {
        const example = readmeExample();
        const printed = node('example.mjs', example);
        expect(printed).not.to.equal('');
        expect(node('example.cjs', asCommonJs(example))).to.equal(printed);
      });

      it('gives every entry point as one module to import and to require', () => {
        const code = `(async () => { for (const name of ${JSON.stringify(entries)}) if (require(name) === (await import(name))) console.log(name); })();`;
        expect(node('entries.cjs', code).trim().split('\n')).to.deep.equal(entries);
      });

      it('solves in a worker thread, and then lets the process end', () => {
        const code = `
          import { lasso } from 'proxflow';
          import { inWorker } from 'proxflow/worker';
          const { x, backend } = await lasso({ A: [[1]], b: [3], lambda: 1 }, { executor: inWorker() }).solve();
          console.log(x.join(), backend);`;
        expect(node('worker.mjs', code)).to.equal('2 simd\n');
      });

      it('has types that check', () => {
        cpSync('test/package/fixtures/types.mts', join(app, 'types.mts'));
        writeFileSync(join(app, 'readme.mts'), readmeExample());
        writeFileSync(
          join(app, 'entries.mts'),
          entries.map((name, i) => `export * as entry${i} from '${name}';`).join('\n'),
        );
        run(
          app,
          tool('tsc'),
          '--noEmit',
          '--strict',
          '--module',
          'nodenext',
          'types.mts',
          'readme.mts',
          'entries.mts',
        );
      });

      it('has a command line that works', () => {
        const command = join(app, 'node_modules/.bin/proxflow');
        writeFileSync(join(app, 'A.csv'), '1,0\n0,2\n');
        writeFileSync(join(app, 'b.csv'), '3\n0.1\n');
        expect(run(app, command, '--version').trim()).to.equal(manifest.version);
        run(app, command, 'lasso', 'A.csv', 'b.csv', '--lambda', '1', '--out', 'x.csv');
        expect(
          readFileSync(join(app, 'x.csv'), 'utf8')
            .match(/[\d.]+$/gm)
            .map(Number),
        ).to.deep.equal([2, 0]);
      });

      if (origin === 'npm pack')
        describe('in a React app made by Vite with no set-up', () => {
          let browser;
          before(async () => {
            install('react@19', 'react-dom@19');
            cpSync('test/package/fixtures/app', app, { recursive: true });
            cpSync('examples/react-hook.ts', join(app, 'react-hook.ts'));
            browser = await launchChromium();
          });
          after(() => browser?.close());

          async function expectLiveFit(url) {
            const { page } = await openPage(browser, url);
            const button = page.getByRole('button');
            expect(await button.textContent({ timeout: 120_000 })).to.equal('revision 0: x = 2.00');
            await button.click();
            await page.getByText('revision 1: x = 1.00').waitFor();
          }

          it('follows a live input in a worker, when built', async () => {
            const site = await serveSite(await buildSite({ root: app }));
            await expectLiveFit(site.url).finally(site.close);
          });

          it('does so under the development server too', async () => {
            const server = await createServer({
              root: app,
              logLevel: 'error',
              server: { host: '127.0.0.1', port: 0 },
            });
            await server.listen();
            await expectLiveFit(server.resolvedUrls.local[0]).finally(() => server.close());
          });
        });
    });
  }
});
