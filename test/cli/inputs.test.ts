import { mkdirSync } from 'node:fs';
import { Readable } from 'node:stream';
import { expect } from 'chai';
import { writeNpy, writeNpz, writePng } from '../../io/index.js';
import { received } from './plugin.js';
import { inEmptyFolder, PLUGIN, refusal, succeeds, TABLE, write } from './support.js';

const A = [
  [1, 0, 0],
  [0, 2, 0],
  [0, 0, 1],
  [0, 0, 0],
];
const b = [3, -4, 0.5, 0.25];

async function dataOf(line, more = []) {
  await succeeds(line, [...more, ...PLUGIN]);
  return received.data;
}

describe('the inputs of a command', () => {
  inEmptyFolder();
  beforeEach(async () =>
    write({
      't.csv': TABLE,
      'A.npy': writeNpy(A),
      'b.npy': writeNpy(b),
      'b.csv': `y\n${b.join('\n')}`,
      'sparse-b.mtx':
        '%%MatrixMarket matrix coordinate real general\n4 1 4\n4 1 .25\n2 1 -4\n1 1 3\n3 1 .5\n',
      'd.libsvm': '3 1:1\n-4 2:2\n0.5 3:1\n0.25\n',
      'named.npz': writeNpz({ b, other: [[1, 2]], A }),
      'unnamed.npz': writeNpz({ Y: b.map((value) => [value]), X: A, rows: 4 }),
      'two.npz': writeNpz({ X: A, y1: b, y2: b }),
      'all.json': JSON.stringify({ A, b }),
      'grey.png': await writePng([
        [0, 1],
        [0.2, 0.4],
      ]),
      'mask.png': await writePng({ data: [1, 1, 1, 0, 0, 0], shape: [1, 2, 3] }),
    }),
  );

  for (const files of [
    't.csv --target PRICE',
    't.csv --target 3',
    'A.npy b.npy',
    'A.npy b.csv',
    'A.npy sparse-b.mtx',
    'A.npy t.csv#price',
    'A.npy 3,-4,0.5,0.25',
    'b.npy --A A.npy',
    'A.npy --b b.npy',
    '--b [3,-4,0.5,0.25] --A A.npy',
    'd.libsvm',
    'named.npz',
    'unnamed.npz',
    'two.npz#X two.npz#y2',
    'two.npz b.npy',
    'all.json',
    'all.json#A all.json#b',
  ]) {
    it(`gives the lasso its data from ${files}`, async () => {
      const { out } = await succeeds(`lasso ${files} --lambda 1 --json`);
      expect(JSON.parse(out).objective).to.be.closeTo(4.53125, 1e-5);
    });
  }

  it('reads standard input', async () => {
    const stdin = () => Readable.from([Buffer.from(TABLE)]);
    const { out } = await succeeds('lasso - --target price --lambda 1', [], { stdin });
    expect(out).to.match(/objective +4.53125\n/);
  });

  it('says what it assumed and what it left unused', async () => {
    const { err } = await succeeds('lasso unnamed.npz --lambda 1');
    expect(err).to.contain('Took "X" as A').and.contain('Took "Y" as b').and.contain('Not used: "rows"');
    expect((await succeeds('lasso t.csv --lambda 1')).err).to.contain('The target is the last column');
  });

  for (const [line, message] of Object.entries({
    'lasso t.csv': /needs --lambda <number>/,
    'lasso A.npy --lambda 1': /needs --b/,
    'lasso t.csv --lambda 0,5': /lambda is "0,5".*with a point/,
    'lasso t.csv --lambda 0x10': /takes <number>/,
    'lasso t.csv --lambda -1': /lambda is -1/,
    'lasso t.csv --lamda 1': /Did you mean --lambda/,
    'laso t.csv --lambda 1': /Did you mean lasso/,
    'lasso gone.csv --lambda 1': /Cannot read gone.csv: no such file/,
    'lasso ./ --lambda 1': /it is a folder/,
    'lasso t.csv --target cost --lambda 1': /t.csv: There is no column "cost"/,
    'lasso A.npy b.npy --target price --lambda 1': /--target picks/,
    'lasso A.npy b.npy b.npy --lambda 1': /no use for 1 argument: "b.npy"/,
    'lasso two.npz --lambda 1': /"y1", "y2". Say which is b, as in two.npz#NAME/,
    'lasso all.json#Z b.npy --lambda 1': /no variable "Z". The file holds "A", "b"/,
    'lasso A.npy#Z b.npy --lambda 1': /does not name its arrays/,
    'lasso A.npy 1,2 --lambda 1': /b has 2 values/,
    'lasso t.csv --lambda 1 --algorithm fsta': /Did you mean 'fista'/,
    "lasso t.csv --lambda 1 --algorithm {'use':1}": /--algorithm: Line 1, column 2/,
    'lasso t.csv --lambda 1 --algorithm {"step":1}': /of the form \{"use"/,
    'lasso t.csv --lambda 1 --max-iterations 1.5': /whole number/,
    'lasso t.csv --lambda 1 --cv 2': /leave out --lambda/,
    'lasso t.csv --lambda 1 --plugin gone.js': /no such file/,
  })) {
    it(`refuses ${line}`, async () => expect(await refusal(line)).to.match(message));
  }

  it('fills an optional A only when there is data for it', async () => {
    expect(await dataOf('everything b.npy')).not.to.have.property('A');
    expect(await dataOf('everything b.csv')).not.to.have.property('A');
    expect(await dataOf('everything b.csv --target y')).not.to.have.property('A');
    for (const files of ['A.npy b.npy', 't.csv --target price', 'd.libsvm', 'unnamed.npz'])
      expect((await dataOf(`everything ${files}`)).A.shape, files).to.deep.equal([4, 3]);
  });

  it('takes a file, a number, a list or a name for a union', async () => {
    const blur = async (text) => (await dataOf(`everything b.npy --blur ${text}`)).blur;
    expect([await blur('1.5'), await blur('1,2'), await blur('box')]).to.deep.equal([1.5, [1, 2], 'box']);
    expect((await blur('A.npy')).shape).to.deep.equal([4, 3]);
  });

  it('makes flags of lists, choices, switches, specs and objects', async () => {
    write({ 'sizes.txt': '2\n3\n' });
    const line = 'everything b.npy --words a,b --edges wrap --no-isotropic --A dct --geometry {"angles":9}';
    expect(await dataOf(`${line} --group-sizes 10,10,5 --penalty l1`)).to.deep.include({
      words: ['a', 'b'],
      edges: 'wrap',
      isotropic: false,
      A: 'dct',
      geometry: { angles: 9 },
      groupSizes: [10, 10, 5],
      penalty: 'l1',
    });
    const spec = '{"use":"l1","weights":{"file":"b.npy"}}';
    const { groupSizes, penalty, isotropic } = await dataOf(
      `everything b.npy --group-sizes sizes.txt --penalty ${spec}`,
    );
    expect([groupSizes, [...penalty.weights.data], isotropic]).to.deep.equal([[2, 3], b, true]);
  });

  it("keeps a problem's option apart from a shared flag of the same name", async () => {
    expect((await dataOf('everything b.npy --tolerance 0.1 --problem-tolerance 7')).tolerance).to.equal(7);
  });

  it('reads pictures to [0, 1], and a colourless RGB mask as grey', async () => {
    const { image, kernel } = await dataOf('deconvolve grey.png mask.png');
    expect([...image.data]).to.deep.equal([0, 1, 0.2, 0.4]);
    expect([[...kernel.data], kernel.shape]).to.deep.equal([
      [1, 0],
      [1, 2],
    ]);
    expect(await dataOf('deconvolve b.npy 1,2,1')).to.have.keys('signal', 'kernel');
    expect(await dataOf('deconvolve A.npy A.npy')).to.have.keys('image', 'kernel');
  });

  it('reads a spec from a JSON file, with paths that start from there', async () => {
    mkdirSync('specs');
    write({ 'specs/l1.json': '{ "use": "l1", "weights": { "file": "../b.npy" } }' });
    expect([
      ...(await dataOf('everything b.npy --penalty specs/l1.json')).penalty.weights.data,
    ]).to.deep.equal(b);
  });

  it("gives a table's target to b, though another vector comes first", async () => {
    const data = await dataOf('shifted t.csv 1,2,3,4 --target price');
    expect([data.offsets, [...data.b]]).to.deep.equal([[1, 2, 3, 4], b]);
  });

  it('reads what a sparse file leaves out as 0 with a note, or as unknown', async () => {
    write({ 'm.mtx': '%%MatrixMarket matrix coordinate real general\n2 2 2\n1 2 5\n2 1 0\n' });
    expect((await succeeds('complete m.mtx', PLUGIN)).err).to.contain('add --missing');
    expect([...received.data.M.data]).to.deep.equal([0, 5, 0, 0]);
    expect([...(await dataOf('complete m.mtx --missing')).M.data]).to.deep.equal([NaN, 5, 0, NaN]);
  });

  it('gives a list of files to an option that is a list of arrays', async () => {
    expect((await dataOf('frames grey.png grey.png grey.png')).images).to.have.length(3);
    expect((await dataOf('frames --images grey.png,grey.png')).images).to.have.length(2);
  });

  it('lets the flags name the options of a problem without a schema', async () => {
    const data = await dataOf(
      'unchecked t.csv --target price --step-size -2 --w b.npy --mode=a --fast --no-loud',
    );
    expect(data).to.deep.include({ stepSize: -2, mode: 'a', fast: true, loud: false });
    expect([data.A.shape, [...data.b], [...data.w.data]]).to.deep.equal([[4, 3], b, b]);
    expect(await dataOf('unchecked grey.png')).to.have.keys('image');
    expect(await dataOf('unchecked two.npz')).to.have.keys('X', 'y1', 'y2');
  });

  it("checks such options with a schema that is not zod's", async () => {
    expect(await dataOf('hand-checked --size 2')).to.deep.equal({ size: 2 });
    expect(await refusal('hand-checked --size 0', PLUGIN)).to.contain('size must be positive');
  });

  it('starts from one column of a table that has text, whatever --ignore names', async () => {
    write({ 'start.csv': 'name,value\nrooms,2\nage,-1.75\n' });
    await succeeds(
      'lasso t.csv --target price --ignore noise --lambda 1 --start start.csv#value --max-iterations 0',
    );
  });

  it('hands --partition to an algorithm that takes it, inside a variant too', async () => {
    const line = 'lasso d.libsvm --lambda 1 --partition';
    expect(await dataOf(`${line} 2 --algorithm split`)).to.deep.equal({ partition: 2 });
    const variant = '{"use":"inertial","base":"split","rule":0.1}';
    expect(await dataOf(`${line} 2,1 --algorithm ${variant}`)).to.deep.equal({ partition: [2, 1] });
    expect(await refusal(`${line} 2 --algorithm fista`, PLUGIN)).to.match(/that takes it: .*split/);
  });
});
