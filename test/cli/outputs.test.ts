import {
  existsSync,
  linkSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { PassThrough } from 'node:stream';
import { expect } from 'chai';
import { progressOn } from '../../cli/outputs/progress.js';
import { writeNpy, writePng } from '../../io/index.js';
import {
  ANSWER,
  expectClose,
  inEmptyFolder,
  PLUGIN,
  proxflow,
  read,
  refusal,
  succeeds,
  TABLE,
  write,
  writeHardLasso,
} from './support.js';

const LASSO = 'lasso t.csv --target price --lambda 1';
const HARD = 'lasso A.npy b.npy --lambda 0.01 --no-intercept --algorithm fista';
const text = (name) => readFileSync(name, 'utf8');

describe('the results of a command', () => {
  inEmptyFolder();
  beforeEach(() => write({ 't.csv': TABLE }));

  it('prints a summary with the coefficients by name, and nothing else', async () => {
    const { out, err } = await succeeds(LASSO);
    expect(out).to.match(
      /^status +converged\nobjective +4.53125\ngap .*\nnon-zeros +2 of 3\niterations +\d+\ntime .*\nbackend +simd\n/,
    );
    expect(out).to.match(/rooms +2\nage +-1.75\nNot shown: 1 zero/);
    expect(err).to.equal('');
  });

  it('draws a bar with the gap and the time left on a terminal', async () => {
    const screen = Object.assign(new PassThrough(), { isTTY: true, columns: 100 });
    const bar = await progressOn({ screen }, { tolerance: 1e-6 }, { pictures: new Map() });
    const event = { status: 'running', revision: 0, iteration: 7, gap: 0.25 };
    // Two digits a second, with two to go.
    bar.update({ ...event, elapsedMs: 0, residuals: { optimality: 1, feasibility: 0 } });
    bar.update({ ...event, elapsedMs: 1990, residuals: { optimality: 1e-4, feasibility: 0 } });
    bar.close();
    expect(String(screen.read())).to.contain('iteration 7 | gap 0.25 | about 1 s left');
  });

  it("shows a problem's own numbers and short arrays", async () => {
    expect((await succeeds('shrink 1,2.5', PLUGIN)).out).to.match(/doubled +2, 5\nrank +3\n/);
  });

  it('prints events without their vectors', async () => {
    const { out } = await succeeds(`${LASSO} --algorithm admm --events`);
    const events = out
      .trimEnd()
      .split('\n')
      .map((line) => JSON.parse(line));
    expect(events.length).to.be.above(2);
    expect(events.map(({ iteration }) => iteration)).to.deep.equal(events.map((_, at) => at + 1));
    const last = JSON.parse((await succeeds(`${LASSO} --algorithm admm --json`)).out);
    expect({ ...last, elapsedMs: 0 }).to.deep.equal({ ...events.at(-1), elapsedMs: 0 });
    expect(last).to.include({ status: 'converged' }).and.not.have.any.keys('x', 'blocks', 'multiplier');
  });

  it('writes the answer in each format', async () => {
    await succeeds(`${LASSO} --out x.npy --out x.npz --out x.CSV -o x.json`);
    expectClose((await read('x.npy')).array.data, ANSWER);
    expectClose((await read('x.npz')).variables.get('x').data, ANSWER);
    expect(text('x.CSV')).to.equal('column,coefficient\nrooms,2\nage,-1.75\nnoise,0\n');
    expect(JSON.parse(text('x.json'))).to.deep.include({
      x: ANSWER,
      names: ['rooms', 'age', 'noise'],
      status: 'converged',
    });
    expect(readdirSync('.')).to.have.length(5);
  });

  it('writes every row of a path', async () => {
    await succeeds('regularization-path t.csv --target price --lambdas 4,1 -o p.npy -o p.csv -o p.npz');
    const { array } = await read('p.npy');
    expect(array.shape).to.deep.equal([2, 3]);
    expectClose(array.data, [0, -1, 0, ...ANSWER]);
    expect(text('p.csv')).to.equal('lambda,rooms,age,noise\n4,0,-1,0\n1,2,-1.75,0\n');
    expect([...(await read('p.npz')).variables.get('lambda').data]).to.deep.equal([4, 1]);
  });

  it('advises an intercept for uncentred data, and reports the one that it fits', async () => {
    write({ 'line.csv': `x,y\n${[-3, -2, -1, 0, 1, 2, 3].map((x) => `${x},${100 + 2 * x}`).join('\n')}` });
    const line = 'lasso line.csv --target y';
    expect((await succeeds(`${line} --lambda 28`)).err).to.contain('add --intercept');
    expect((await succeeds(`${line} --lambda 28 --no-intercept`)).err).to.equal('');
    const { out, err } = await succeeds(`${line} --lambda 28 --intercept -o x.csv`);
    const rows = text('x.csv')
      .trimEnd()
      .split('\n')
      .slice(1)
      .map((row) => row.split(','));
    expect([err, rows.map(([name]) => name)]).to.deep.equal(['', ['(intercept)', 'x']]);
    expectClose(
      rows.map(([, value]) => Number(value)),
      [100, 1],
    );
    expect(out).to.match(/intercept +100\n/);
    const chosen = JSON.parse((await succeeds(`${line} --cv 3 --intercept --standardize --json`)).out);
    // Without noise, the least penalty predicts best.
    expect(chosen.lambda).to.equal(chosen.lambdas.at(-1));
  });

  it('writes pictures at the depth and in the colours of the input, and every array to .npz', async () => {
    const data = Array.from({ length: 12 }, (_, at) => (1000 * at + 7) / 65535);
    write({ 'in.png': await writePng({ data, shape: [2, 2, 3] }, { bitDepth: 16 }) });
    await succeeds('shrink in.png -o out.png -o out.npz', PLUGIN);
    expect(await read('out.png')).to.deep.equal(await read('in.png'));
    const { variables } = await read('out.npz');
    expect([variables.get('doubled').shape, variables.get('rank').data[0]]).to.deep.equal([[2, 2, 3], 3]);
    expectClose(
      variables.get('doubled').data,
      data.map((value) => 2 * value),
    );
    await succeeds('shrink in.png --grey -o out.png', PLUGIN);
    expect((await read('out.png')).shape).to.deep.equal([2, 2]);
  });

  it('shows magnitudes, and says when it stretches an array that is on another scale', async () => {
    write({ 'z.npy': writeNpy({ data: [30, 40, 0, -10], shape: [1, 2], complex: true }) });
    expect((await succeeds('shrink z.npy -o z.png', PLUGIN)).err).to.contain('0 as black and 50 as white');
    expect([...(await read('z.png')).samples]).to.deep.equal([255, 51]);
    await succeeds('shrink z.npy -o z.png --range 0,255', PLUGIN);
    expect([...(await read('z.png')).samples]).to.deep.equal([50, 10]);
  });

  it('keeps the names of columns and files as text', async () => {
    const name = '<b>&.csv';
    write({ [name]: TABLE.replace('rooms', '=1+<script>').replace('age', '\x1b[31mage') });
    const { out } = await succeeds(`lasso ${name} --target price --lambda 1 -o x.csv --report r.html`);
    expect(out).to.contain('\\u{1b}[31mage').and.not.contain('\x1b');
    expect(text('x.csv')).to.contain(`"'=1+<script>"`);
    expect(text('r.html'))
      .to.contain('=1+&#60;script&#62;')
      .and.not.match(/<script|<b>/);
  });

  for (const [line, headings] of Object.entries({
    [LASSO]: ['Coefficients'],
    'lasso t.csv --target price --cv 2': ['Coefficients', 'Cross-validation'],
    'regularization-path t.csv --target price --count 4': ['Path'],
    'shrink 1,2,3': ['Answer'],
    'shrink [[[1,2],[3,4]],[[5,6],[7,8]]]': ['Pictures'],
  })) {
    it(`makes a self-contained report of ${line}`, async () => {
      await succeeds(`${line} --report r.html`, PLUGIN);
      const page = text('r.html');
      expect([...page.matchAll(/<h2>(.*?)</g)].map((match) => match[1])).to.deep.equal([
        ...headings,
        'Convergence',
      ]);
      expect(page).not.to.match(/NaN|Infinity|undefined|(src|href)="(?!data:)/);
    });
  }

  it('never writes over an input, under any of its names', async () => {
    symlinkSync('t.csv', 'soft.csv');
    linkSync('t.csv', 'hard.csv');
    for (const flag of ['--out ./t.csv', '--out soft.csv', '--report hard.csv', '--checkpoint t.csv'])
      expect(await refusal(`${LASSO} ${flag}`)).to.contain('is an input');
    expect(await refusal(`${LASSO} --out x.csv --report ./x.csv`)).to.contain('two outputs');
    expect(text('t.csv')).to.equal(TABLE);
  });

  it('finds a bad destination before it reads anything', async () => {
    mkdirSync('folder.npy');
    const line = 'lasso gone.csv --lambda 1';
    expect(await refusal(`${line} --out no/x.npy`)).to.contain('Cannot write no/x.npy: no such file');
    expect(await refusal(`${line} --report folder.npy`)).to.contain('not a regular file');
    expect(await refusal(`${line} --out x.txt`)).to.contain('must end in .csv');
  });

  it('refuses a picture of a vector, and leaves the old file', async () => {
    write({ 'x.png': 'old' });
    expect(await refusal(`${LASSO} --out x.png`)).to.contain('shape 3, which a .png file cannot hold');
    expect(text('x.png')).to.equal('old');
  });

  it('replaces the file behind a link in one step, keeping its permissions', async () => {
    writeFileSync('real.csv', 'old', { mode: 0o600 });
    linkSync('real.csv', 'before.csv');
    symlinkSync('real.csv', 'x.csv');
    await succeeds(`${LASSO} --out x.csv`);
    expect([
      text('before.csv'),
      lstatSync('x.csv').isSymbolicLink(),
      statSync('real.csv').mode & 0o777,
    ]).to.deep.equal(['old', true, 0o600]);
    expect(text('real.csv')).to.contain('rooms,2');
  });

  it('exits with 2, and still writes, when the run ends without converging', async () => {
    writeHardLasso();
    const { code, out, err } = await proxflow(`${HARD} --max-iterations 3 --out x.npy`);
    expect([code, existsSync('x.npy')]).to.deep.equal([2, true]);
    expect(out).to.match(/status +max-iterations/);
    expect(err).to.contain('Raise --max-iterations');
  });

  it('resumes a checkpoint to the very answer of an unbroken run', async () => {
    writeHardLasso();
    await succeeds(`${HARD} --out whole.npy`);
    await proxflow(`${HARD} --max-iterations 20 --checkpoint run.bin`);
    expect((await succeeds(`${HARD} --checkpoint run.bin --out resumed.npy`)).err).to.contain(
      'from iteration 20',
    );
    expect(readFileSync('resumed.npy')).to.deep.equal(readFileSync('whole.npy'));
    expect(await refusal(`${HARD} --lambda 1 --checkpoint run.bin`)).to.contain(
      'checkpoint of another problem',
    );
    expect(await refusal(`${HARD} --checkpoint t.csv`)).to.match(/t.csv: .*checkpoint/);
    expect(text('t.csv')).to.equal(TABLE);
  });
});
