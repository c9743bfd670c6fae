import { readdirSync, readFileSync } from 'node:fs';
import { expect } from 'chai';
import { z } from '../../core/schema.js';
import {
  expectClose,
  inEmptyFolder,
  pathTo,
  proxflow,
  read,
  refusal,
  succeeds,
  TABLE,
  write,
} from './support.js';

const fixture = (name) => pathTo(`fixtures/version-1/${name}`);
const parsed = (path) => JSON.parse(readFileSync(path, 'utf8'));
const published = parsed(pathTo('../../schema/problem-file.v1.json'));
const problem = { use: 'lasso', A: [[1]], b: [3], lambda: 1 };

describe('a problem file', () => {
  inEmptyFolder();

  // These files are never edited: users hold files like them.
  for (const [name, x] of Object.entries({
    'ready-made.json': [2.5, -2],
    'composite.json': [2, 0],
    'blocks.json': [2, 0],
  })) {
    it(`of version 1 opens from any folder: ${name}`, async () => {
      await succeeds('run --out x.npy', [fixture(name)]);
      expectClose((await read('x.npy')).array.data.subarray(0, 2), x);
    });
  }

  it('has its options overridden by flags', async () => {
    const { code, out } = await proxflow('run --max-iterations 1 --json', [fixture('composite.json')]);
    expect(code).to.equal(2);
    expect(JSON.parse(out)).to.include({ iteration: 1, backend: 'plain' });
  });

  it('may be saved in UTF-16', async () => {
    write({ 'p.json': Buffer.from(`\ufeff${JSON.stringify({ version: 1, problem })}`, 'utf16le') });
    expect((await succeeds('run p.json')).out).to.match(/objective +2.5\n/);
  });

  it('counts the files that it refers to as inputs', async () => {
    const [A, b] = ['A', 'b'].map((part) => ({ file: 't.csv', part }));
    write({ 't.csv': TABLE, 'p.json': JSON.stringify({ version: 1, problem: { ...problem, A, b } }) });
    for (const name of ['t.csv', 'p.json'])
      expect(await refusal(`run p.json --out ${name}`)).to.contain('is an input');
  });

  for (const [content, message] of [
    [{ version: 2, puzzle: {} }, /has version 2, but this proxflow reads only up to version 1. Update/],
    [{ problem }, /has the form \{ "version": 1/],
    [{ version: 1 }, /problem is missing/],
    [{ version: 1, problem, option: {} }, /Did you mean 'options'/],
    [{ version: 1, problem, options: { tolerance: '1e-3' } }, /options.tolerance is '1e-3'/],
    [{ version: 1, problem: { ...problem, b: { file: 'gone.npy' } } }, /Cannot read gone.npy/],
    [
      { version: 1, problem: { ...problem, b: { file: 'p.json', varible: 'b' } } },
      /problem.b: .*Did you mean 'variable'/,
    ],
    [{ version: 1, problem: { ...problem, b: { file: 'p.json', target: 'b' } } }, /target needs "part"/],
    [{ version: 1, problem: { ...problem, b: [null] } }, /b\[0\] is NaN or not a number/],
    ['{"version": 1, "version": 1}', /occurs twice/],
    ['{"version": 1,\n "problem": {},}', /p.json: Line 2, column 15/],
    [`{"version": 1, "problem": {"b": ${'['.repeat(200)}${']'.repeat(200)}}}`, /nested more than/],
  ]) {
    it(`is refused with the reason ${message}`, async () => {
      write({ 'p.json': typeof content === 'string' ? content : JSON.stringify(content) });
      expect(await refusal('run p.json')).to.match(message);
    });
  }
});

describe('the published JSON Schema', () => {
  it('is current (if not: proxflow schema > schema/problem-file.v1.json)', async () => {
    expect(JSON.parse((await succeeds('schema')).out)).to.deep.equal(published);
  });

  it('accepts the files of version 1, and not a misspelt one', () => {
    const accepts = (file) => z.fromJSONSchema(published).safeParse(file).success;
    const names = readdirSync(fixture('')).filter((name) => name.endsWith('.json'));
    expect(names.filter((name) => accepts(parsed(fixture(name))))).to.have.length(3);
    expect(accepts({ version: 1, problem: { regulariser: 'l1' } })).to.equal(false);
  });

  it('is in the package', () => {
    const { files, exports } = parsed(pathTo('../../package.json'));
    expect(files).to.include('schema');
    expect(parsed(pathTo(`../../${exports['./schema/problem-file.v1.json']}`))).to.deep.equal(published);
  });
});
