import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import { fieldsOf } from '../../cli/fields.js';
import { listPlugins } from '../../index.js';
import {
  inEmptyFolder,
  pathTo,
  PLUGIN,
  proxflow,
  refusal,
  succeeds,
  TABLE,
  write,
  writeHardLasso,
} from './support.js';

describe('the commands', () => {
  inEmptyFolder();

  for (const definition of listPlugins({ kind: 'problem' })) {
    it(`include ${definition.name}, with examples and a plain flag for each option`, async () => {
      const { out } = await succeeds(`${definition.name} --help`);
      const flags = [...out.split('\nSolver:')[0].matchAll(/^ {2}--([\w-]+)/gm)];
      expect(flags.map(([, flag]) => flag.replaceAll('-', '').toLowerCase())).to.include.members(
        fieldsOf(definition).map(({ name }) => name.toLowerCase()),
      );
      expect(out).to.contain(`Examples:\n  proxflow ${definition.name} `);
    });
  }

  it('are all in the manual, with every shared flag', async () => {
    const manual = readFileSync(pathTo('../../docs/cli.md'), 'utf8');
    const help = (await succeeds('lasso --help')).out.split('\nSolver:')[1];
    const flags = [...help.matchAll(/^ {2}(?:-\w, )?(--[\w-]+)/gm)].map((match) => match[1]);
    const commands = ['run', 'compare', 'list', 'describe', 'schema'].map((name) => `proxflow ${name}`);
    expect(flags.length).to.be.above(20);
    expect([...flags, ...commands].filter((word) => !manual.includes(word))).to.deep.equal([]);
  });

  it("list the registry, and a user's plugins", async () => {
    const entries = listPlugins().map(({ kind, name, summary }) => ({ kind, name, summary }));
    expect(JSON.parse((await succeeds('list --json')).out)).to.deep.equal(entries);
    expect((await succeeds('list problem', PLUGIN)).out)
      .to.match(/shrink +Darkens an image/)
      .and.not.contain('fista');
  });

  it('describe a plugin, or suggest one', async () => {
    expect((await succeeds('describe l1')).out).to.match(/^l1 \(prox\)[^]*weight +<number> .*\(default: 1\)/);
    const [{ options }] = JSON.parse((await succeeds('describe lasso --json')).out);
    expect(options.required).to.deep.equal(['A', 'b', 'lambda']);
    expect(await refusal('describe fsta')).to.contain("Did you mean 'fista'?");
  });

  it('refuse a module that is broken or exports no plugin', async () => {
    write({ 'none.mjs': 'export const one = 1;', 'broken.mjs': 'throw new Error("no good");' });
    expect(await refusal('list --plugin none.mjs')).to.contain('exports no plugin');
    expect(await refusal('list --plugin broken.mjs')).to.contain('cannot be loaded: Error: no good');
  });

  it("show where a plugin's own code failed", async () => {
    const { code, err } = await proxflow('faulty', PLUGIN);
    expect(code).to.equal(1);
    expect(err).to.contain('a slip in the plugin').and.contain('plugin.ts');
  });

  it('race algorithms, with those that fail last', async () => {
    writeHardLasso();
    const diverging = '{"use":"forward-backward","step":100}';
    const { out } = await succeeds(
      `compare lasso A.npy b.npy --lambda 0.1 --max-iterations 40 --algorithms ${diverging} --algorithms forward-backward,working-set --json --report r.html`,
    );
    expect(JSON.parse(out).map(({ algorithm, status }) => [algorithm, status])).to.deep.equal([
      ['working-set', 'converged'],
      ['forward-backward', 'max-iterations'],
      [diverging, 'diverged'],
    ]);
    expect(readFileSync('r.html', 'utf8')).to.contain('<polyline').and.contain('working-set');
  });

  it('race on a problem file, and exit with 2 if none converges', async () => {
    const file = [pathTo('fixtures/version-1/composite.json')];
    const { code, out, err } = await proxflow(
      'compare --algorithms admm,coordinate-descent --max-iterations 1',
      file,
    );
    expect(code).to.equal(2);
    expect(out).to.match(/\nadmm +max-iterations .*\ncoordinate-descent +refused\n$/);
    expect(err).to.contain('warning: coordinate-descent: ');
  });

  it('start no race with bad data or a misspelt algorithm', async () => {
    write({ 't.csv': TABLE });
    expect(await refusal('compare lasso t.csv --lambda -1')).to.contain('lambda is -1');
    expect(await refusal('compare lasso t.csv --lambda 1 --algorithms admm,fsta')).to.contain("'fista'?");
  });
});
