import { expect } from 'chai';
import { unzipSync } from 'fflate';
import { writeCsv, writeJson, writeNpy, writeNpz, writePng } from '../../io/index.js';
import { pack } from './files.js';
import { read, readRows } from './support.js';

const text = (bytes) => new TextDecoder().decode(bytes);
const ROWS = [
  [0.1 + 0.2, -1e-300, 5e-324],
  [1e21, -7, Math.PI],
];
const COLUMN_MAJOR = { data: [0, 1, 2].flatMap((j) => ROWS.map((row) => row[j])), shape: [2, 3], order: 'F' };

describe('the writers', () => {
  it('keep every bit of a column-major matrix', async () => {
    for (const write of [writeCsv, writeJson, writeNpy])
      expect(await readRows(write(COLUMN_MAJOR))).to.deep.equal(ROWS);
  });

  it('write the bytes that numpy.save does', () => {
    const header = "\x93NUMPY\x01\0v\0{'descr': '<f8', 'fortran_order': False, 'shape': (2,), }".padEnd(127);
    const expected = Buffer.concat([Buffer.from(`${header}\n`, 'latin1'), pack('f8', [1, 2])]);
    expect([...writeNpy([1, 2])]).to.deep.equal([...expected]);
  });

  it('put arrays and scalars in a .npz file', async () => {
    const file = writeNpz({ x: ROWS, lambda: 0.5 });
    expect(unzipSync(file)['x.npy']).to.deep.equal(writeNpy(ROWS));
    expect((await read(file, { variable: 'lambda' })).array).to.deep.equal({
      data: Float64Array.of(0.5),
      shape: [],
    });
    expect(() => writeNpz({ '../x': [1] })).to.throw('slash');
  });

  it('keep complex and sparse arrays through JSON, and refuse NaN', async () => {
    const z = { data: Float64Array.of(1, 2), shape: [1], complex: true };
    const S = {
      format: 'coo',
      shape: [2, 2],
      data: Float64Array.of(5),
      row: Int32Array.of(1),
      col: Int32Array.of(0),
    };
    expect(Object.fromEntries((await read(writeJson({ z, S }))).variables)).to.deep.equal({ z, S });
    expect(() => writeJson({ gap: NaN })).to.throw('"gap" holds NaN');
  });

  it('keep text in a CSV from running as a formula, and leave negative numbers alone', () => {
    const labels = ['=1+1', '@a\nb', ' -x', 'a;=b', 'say "hi", twice'];
    expect(text(writeCsv([-1, 2, 3, 4, 5], { header: ['+name', 'x'], labels }))).to.equal(
      `"'+name",x\n"'=1+1",-1\n"'@a\nb",2\n"' -x",3\n"a;=b",4\n"say ""hi"", twice",5\n`,
    );
  });

  it('refuse a CSV whose names or axes do not fit', () => {
    expect(() => writeCsv(ROWS, { header: ['a'] })).to.throw('1 name for 3 columns');
    expect(() => writeCsv(ROWS, { labels: ['a'] })).to.throw('1 label for 2 rows');
    expect(() => writeCsv([ROWS])).to.throw('two axes');
  });

  it('round and clip a PNG at 8 and 16 bits', async () => {
    for (const [bitDepth, samples] of [
      [8, [0, 64, 255]],
      [16, [0, 16384, 65535]],
    ]) {
      const image = await read(await writePng([[[-1, 0.25, 2]]], { bitDepth }));
      expect(image).to.deep.include({ bitDepth, shape: [1, 1, 3] });
      expect([...image.samples]).to.deep.equal(samples);
    }
    expect((await writePng([1, 2]).catch((error) => error)).message).to.include('[height, width]');
  });
});
