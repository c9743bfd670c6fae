import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import { expect } from 'chai';
import { runProgram } from '../../cli/program.js';
import { seededRandom } from '../../core/random.js';
import { readData, writeNpy } from '../../io/index.js';

export const pathTo = (relative) => fileURLToPath(new URL(relative, import.meta.url));
export const PLUGIN = ['--plugin', pathTo('plugin.ts')];

/** Orthogonal columns: at λ = 1 the lasso gives [2, −1.75, 0], and an objective of 4.53125. */
export const TABLE = 'rooms,age,price,noise\n1,0,3,0\n0,2,-4,0\n0,0,0.5,1\n0,0,0.25,0\n';
export const ANSWER = [2, -1.75, 0];

/** Runs each test of the enclosing suite in an empty folder of its own. */
export function inEmptyFolder() {
  const home = process.cwd();
  let folder;
  beforeEach(() => process.chdir((folder = mkdtempSync(join(tmpdir(), 'proxflow-')))));
  afterEach(() => {
    process.chdir(home);
    rmSync(folder, { recursive: true });
  });
}

export function write(files) {
  for (const [name, content] of Object.entries(files)) writeFileSync(name, content);
}

export const read = (name) => readData(readFileSync(name), { name });

/** Runs a command line in this process. `line` is split at spaces; `more` is not. */
export async function proxflow(line, more = [], terminal = {}) {
  const result = { code: NaN, out: '', err: '' };
  result.code = await runProgram([...line.split(' ').filter(Boolean), ...more], {
    stdin: () => Readable.from([]),
    out: (text) => (result.out += text),
    err: (text) => (result.err += text),
    onInterrupt: () => () => undefined,
    ...terminal,
  });
  return result;
}

export async function succeeds(...args) {
  const result = await proxflow(...args);
  expect(result.code, result.err).to.equal(0);
  return result;
}

/** The message of a command that must fail plainly: no results, and no stack. */
export async function refusal(...args) {
  const { code, out, err } = await proxflow(...args);
  expect({ code, out }, err).to.deep.equal({ code: 1, out: '' });
  expect(err).not.to.match(/\n\s+at /);
  return err;
}

export function expectClose(actual, expected, tolerance = 1e-5) {
  expect(actual).to.have.length(expected.length);
  expected.forEach((value, at) => expect(actual[at], `entry ${at}`).to.be.closeTo(value, tolerance));
}

/** Writes A.npy and b.npy, a lasso that takes plain gradient steps many iterations. */
export function writeHardLasso(rows = 20, columns = 40) {
  const random = seededRandom(1);
  const values = (length) => Float64Array.from({ length }, () => random.uniform());
  write({
    'A.npy': writeNpy({ data: values(rows * columns), shape: [rows, columns] }),
    'b.npy': writeNpy(values(rows)),
  });
}
