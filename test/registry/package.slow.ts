import { expect } from 'chai';
import { execFileSync } from 'node:child_process';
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
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { build } from 'vite';
import { createContainer, InputError, lasso, minimize } from '../../index.js';
import { checkProx } from '../../testing/index.js';
import { regression } from '../core/support.js';

const root = fileURLToPath(new URL('../..', import.meta.url));
const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' });

// One jump, of 2 − 0.5/2: it is priced at 0.5, and fits two samples.
const problem = {
  shape: [4],
  smooth: { use: 'least-squares', A: 'running-sum', b: [0, 0, 2, 2] },
  regularizer: { use: 'lopsided-l1', up: 0.5, down: 3 },
};
const APP = `
import { createContainer, InputError, minimize, prox } from 'proxflow';
import { lopsidedL1, staircaseModule } from 'proxflow-staircase';

const last = minimize(${JSON.stringify(problem)}, { container: createContainer(staircaseModule), tolerance: 1e-10 }).solveSync();
let refusal;
try {
  prox(lopsidedL1({ up: -1 }), [1]);
} catch (error) {
  refusal = error instanceof InputError && error.name;
}
console.log(JSON.stringify({ ...last, x: [...last.x], refusal }));
`;

function expectJump({ status, gap, x }) {
  expect([status, gap <= 1e-9]).to.deep.equal(['converged', true]);
  [0, 0, 1.75, 0].forEach((value, i) => expect(x[i]).to.be.closeTo(value, 1e-4));
}

/** Packs the package in `source`, and unpacks it where npm would. */
function install(source, app) {
  const { name } = JSON.parse(readFileSync(join(source, 'package.json'), 'utf8'));
  const tarball = run(source, 'npm', 'pack', '--offline', '--silent').trim().split('\n').at(-1);
  const target = join(app, 'node_modules', name);
  mkdirSync(target, { recursive: true });
  run(source, 'tar', '-xzf', tarball, '--strip-components=1', '-C', target);
}

describe('the example plugin package, beside the packed library', () => {
  let folder, app;
  const installed = (path) => import(pathToFileURL(join(app, 'node_modules', path)).href);

  before(() => {
    folder = mkdtempSync(join(tmpdir(), 'proxflow-plugin-'));
    app = join(folder, 'app');
    // A copy, so that the repository's own dist/ is left alone.
    const library = join(folder, 'library');
    const files = run(root, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split(
      '\0',
    );
    for (const file of files.filter((file) => file && existsSync(join(root, file))))
      cpSync(join(root, file), join(library, file));
    symlinkSync(join(root, 'node_modules'), join(library, 'node_modules'), 'junction');
    // The same JavaScript as the build makes, without compiling kernels and checking types.
    cpSync(join(root, 'kernels/generated'), join(library, 'kernels/generated'), { recursive: true });
    const tsc = ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.build.json'];
    run(library, process.execPath, ...tsc, '--noCheck', '--declaration', 'false');
    run(library, process.execPath, 'scripts/bundle.js');
    run(library, 'npm', 'pkg', 'delete', 'scripts.prepare');
    install(library, app);
    install(join(library, 'examples/plugin-package'), app);
    for (const name of Object.keys(
      JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')).dependencies,
    )) {
      const link = join(app, 'node_modules', name);
      mkdirSync(dirname(link), { recursive: true });
      symlinkSync(join(root, 'node_modules', name), link, 'junction');
    }
    writeFileSync(join(app, 'app.mjs'), APP);
  });

  after(() => rmSync(folder, { recursive: true, force: true }));

  function expectWorking(script) {
    const printed = JSON.parse(run(dirname(script), process.execPath, script));
    expectJump(printed);
    expect(printed).to.include({ backend: 'simd', refusal: 'InputError' });
  }

  it("passes its own tests, under Node's test runner", () => {
    const copy = join(app, 'plugin');
    cpSync(join(root, 'examples/plugin-package'), copy, { recursive: true });
    expect(run(copy, 'npm', 'test')).to.match(/pass 2\b/);
  });

  it('works in plain Node, with no flags and no reflection import', () =>
    expectWorking(join(app, 'app.mjs')));

  it('works in a minified bundle', async () => {
    const outDir = join(folder, 'bundle');
    const rolldownOptions = { input: join(app, 'app.mjs'), output: { entryFileNames: 'app.mjs' } };
    await build({
      root: app,
      configFile: false,
      logLevel: 'silent',
      build: { outDir, minify: true, rolldownOptions },
    });
    expect(readFileSync(join(outDir, 'app.mjs'), 'utf8')).not.to.include('class InputError');
    expectWorking(join(outDir, 'app.mjs'));
  });

  it('works in a second copy of the library, by module and by helper', async () => {
    const { lopsidedL1, runningSum, staircaseModule } = await installed('proxflow-staircase/index.js');
    const byHelper = {
      ...problem,
      smooth: { ...problem.smooth, A: runningSum() },
      regularizer: lopsidedL1(problem.regularizer),
    };
    expectJump(
      minimize(problem, { container: createContainer(staircaseModule), tolerance: 1e-10 }).solveSync(),
    );
    expectJump(minimize(byHelper, { tolerance: 1e-10 }).solveSync());
    checkProx(lopsidedL1());
  });

  it("runs the other copy's algorithms and stages, and knows its errors", async () => {
    const other = await installed('proxflow/dist/index.js');
    const { fista } = await installed('proxflow/dist/algorithms/index.js');
    let passes = 0;
    const algorithm = fista.derive('counted', { after: { descent: other.stage(() => passes++) } });
    const { status, iteration } = lasso(regression(), { algorithm }).solveSync();
    expect([status, iteration]).to.deep.equal(['converged', passes]);
    expect(other.InputError).not.to.equal(InputError);
    expect(new other.InputError('theirs')).to.be.instanceOf(InputError);
  });
});
