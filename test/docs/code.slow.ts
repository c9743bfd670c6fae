import { expect } from 'chai';
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { blocks, blocksIn } from './blocks.js';

const LIMIT_MS = 120_000;
const tsx = pathToFileURL(createRequire(import.meta.url).resolve('tsx')).href;
const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));

/** The errors of each block by its place. They run in one process, in a copy of fixtures/. */
function errorsOf(list) {
  const cwd = mkdtempSync(join(tmpdir(), 'proxflow-docs-'));
  try {
    cpSync(pathOf('fixtures'), cwd, { recursive: true });
    const { output } = spawnSync(process.execPath, ['--import', tsx, pathOf('run-blocks.ts')], {
      cwd,
      env: { ...process.env, TSX_TSCONFIG_PATH: pathOf('../../tsconfig.json') },
      input: JSON.stringify(list),
      stdio: ['pipe', 'ignore', 'pipe', 'pipe'],
      encoding: 'utf8',
      timeout: LIMIT_MS,
    });
    const reported = new Map(
      output[3]
        .split('\n')
        .filter(Boolean)
        .map((line) => JSON.parse(line)),
    );
    return ({ place }) =>
      (reported.get(place) ?? [`It, or an earlier block, did not end. ${output[2]}`]).join('\n');
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}

describe('the code in the docs', () => {
  const runnable = blocks.filter(({ runs }) => runs);
  const fenced = (code) => `\`\`\`ts\nimport { lasso, prox } from 'proxflow';\n${code}\n\`\`\`\n`;
  const broken = blocksIn('broken', fenced("prox('l11', [1]);") + fenced('lasso({}).subscribe();'));
  let errorsIn;

  before(function () {
    this.timeout(2 * LIMIT_MS);
    errorsIn = errorsOf([...broken, ...runnable]);
  });

  for (const block of runnable)
    it(`runs at ${block.place}`, () => expect(errorsIn(block), errorsIn(block)).to.equal(''));

  it('would fail on an error, even one that comes later', () => {
    expect(errorsIn(broken[0])).to.include("Unknown prox 'l11'");
    expect(errorsIn(broken[1])).to.include('A is missing');
  });
});
