import { expect } from 'chai';
import { mat, MAT_VARIABLES, npy, pack, sparseNpz, vector, xlsx, zip } from './files.js';
import { expectParts, flatten, read, readRows, refusal, rowsOf } from './support.js';

describe('a .npy file', () => {
  it('reads each number type in both byte orders, at any alignment', async () => {
    for (const type of ['i1', 'u1', 'i2', 'u2', 'i4', 'u4', 'i8', 'u8', 'f4', 'f8']) {
      const values = { i: [-100, 0, 7], u: [200, 0, 7], f: [-1.5, 0, 2 ** 40] }[type[0]];
      for (const order of '<>') {
        const file = npy(order + type, [1, 3], pack(type, values, order === '<'), { version: 2 });
        expect(await readRows(Buffer.concat([Buffer.of(0), file]).subarray(1)), order + type).to.deep.equal([
          values,
        ]);
      }
    }
  });

  it('reads half and extended precision', async () => {
    const halves = npy('<f2', [1, 5], pack('u2', [0x3c00, 0xc500, 1, 0x7c00, 0x7e00]));
    expect(await readRows(halves)).to.deep.equal([[1, -5, 2 ** -24, Infinity, NaN]]);
    expect(await readRows(npy('<f16', [1], pack('u8', [0xcn << 60n, 0xc000])))).to.deep.equal([[-3]]);
  });

  it('keeps a complex column-major array as it lies', async () => {
    const { array } = await read(npy('<c8', [2, 2], pack('f4', [1, 2, 3, 4, 5, 6, 7, 8]), { fortran: true }));
    expect(array).to.include({ order: 'F', complex: true });
    expect([...flatten(array)]).to.deep.equal([1, 2, 5, 6, 3, 4, 7, 8]);
  });

  it('says when integers are rounded', async () => {
    expectParts((await read(vector('i8', [2n ** 53n + 1n]))).notes.join(), '2^53');
  });

  it('refuses objects, a wrong length and a shape over the limit', async () => {
    expectParts(await refusal(npy('|O', [1], Buffer.alloc(8))), '"|O"', 'astype');
    expectParts(await refusal(npy('<f8', [3], Buffer.alloc(16))), 'needs 24 bytes, but 16 remain');
    expectParts(await refusal(npy('<f8', [1], Buffer.alloc(16))), '8 bytes follow');
    expectParts(await refusal(npy('<f8', [1e6, 1e6], Buffer.alloc(8))), 'limit is 268435456');
  });
});

describe('a .npz file', () => {
  const files = { 'A.npy': vector('f8', [1, 2]), 'label.npy': npy('<U1', [], pack('u4', [97])) };

  it('gives its arrays by name, stored or compressed', async () => {
    for (const level of [0, 6]) {
      const { variables, notes } = await read(zip(files, level));
      expect([...variables.keys()]).to.deep.equal(['A']);
      expect([...variables.get('A').data]).to.deep.equal([1, 2]);
      expectParts(notes.join(), '"label"');
    }
    expectParts(await refusal(zip(files), { variable: 'b' }), '"A", "label"');
  });

  it("reads SciPy's sparse matrices, and checks their indices", async () => {
    expect(await readRows(sparseNpz())).to.deep.equal([
      [1.5, 0, 2],
      [0, 3, 0],
    ]);
    expectParts(await refusal(sparseNpz({ 'indices.npy': vector('i4', [0, 3, 1]) })), 'index 3');
    expectParts(await refusal(sparseNpz({ 'indptr.npy': vector('i4', [0, 3, 2]) })), 'pointers');
    expectParts(await refusal(sparseNpz({ 'format.npy': npy('|S3', [], Buffer.from('dia')) })), 'tocsr');
  });

  it('refuses an entry whose claimed size is over the limit, impossible or too small', async () => {
    for (const [size, cause] of [
      [0xfffffff0, 'limit'],
      [1e9, 'cannot hold'],
      [100, 'more than'],
    ]) {
      const file = zip({ 'A.npy': npy('|u1', [50000], Buffer.alloc(50000)) });
      file.writeUInt32LE(size, file.indexOf('PK\x01\x02') + 24);
      expectParts(await refusal(file), cause);
    }
  });
});

describe('a MATLAB file', () => {
  it('reads dense, complex and sparse variables in both byte orders, compressed or not', async () => {
    for (const options of [
      {},
      { little: false },
      { compressed: true },
      { little: false, compressed: true },
    ]) {
      const { variables, notes } = await read(mat(MAT_VARIABLES, options));
      expect(rowsOf(variables.get('A'))).to.deep.equal([
        [1, 2, 3],
        [4, 5, -6],
      ]);
      expect(rowsOf(variables.get('signal'))).to.deep.equal([[0.5, 7, 1.5, 8]]);
      expect(rowsOf(variables.get('S'))).to.deep.equal([
        [1, 0],
        [0, 3],
        [2, 0],
      ]);
      expectParts(notes.join(), '"title"', 'text');
    }
  });

  it('reads one variable even when another is over the limit', async () => {
    const file = mat([{ name: 'huge', shape: [1e6, 1e6], parts: [['u1', [1]]] }, ...MAT_VARIABLES], {
      compressed: true,
    });
    expectParts(await refusal(file), 'limit');
    expect((await read(file, { variable: 'S' })).kind).to.equal('sparse');
    expectParts(await refusal(file, { variable: 'title' }), 'text');
  });

  it('refuses v7.3 and v4 with the command that mends it, and reads save -ascii', async () => {
    const hdf5 = Buffer.from(`${'MATLAB 7.0 MAT-file'.padEnd(124)}\0\x02IM`);
    expectParts(await refusal(hdf5), 'v7.3', "'-v7'");
    expectParts(await refusal(pack('i4', [0, 1, 1, 0, 2]), { name: 'old.mat' }), 'v4', "'-v7'");
    expect(await readRows('   1.0000000e+00   2.0000000e+00\n', { name: 'a.mat' })).to.deep.equal([[1, 2]]);
  });
});

describe('a workbook', () => {
  const TABLE = [
    ['x', 'y'],
    [1.5, 2],
    [3, 4],
  ];

  it('reads past a title, a margin, blank rows, formulas and numbers stored as text', async () => {
    const rows = [
      ['Survey'],
      [],
      [null, 'x', 'y'],
      [null, '1,5', { xml: '><f>1+1</f><v>2</v>' }],
      [],
      [null, 3, ' 4 '],
    ];
    const { array, columns, notes } = await read(xlsx({ About: [['Made in May']], Data: rows }));
    expect(rowsOf(array)).to.deep.equal(TABLE.slice(1));
    expect(columns).to.deep.equal([
      { name: 'x', number: 2 },
      { name: 'y', number: 3 },
    ]);
    expectParts(notes.join(), '"Data"', 'Survey');
  });

  it('asks which of two tables is meant', async () => {
    const file = xlsx({ Train: TABLE, Test: [[7, 8]] });
    expectParts(await refusal(file), '"Train", "Test"', '--sheet');
    for (const sheet of ['TEST', 2, '2']) expect(await readRows(file, { sheet })).to.deep.equal([[7, 8]]);
    expectParts(await refusal(file, { sheet: 3 }), 'no sheet');
  });

  it('does not take a row of errors or of unsaved results for a blank one', async () => {
    const faults = { '#DIV/0!': ' t="e"><v>#DIV/0!</v>', 'no saved result': '><f>A1</f><v></v>' };
    for (const [text, xml] of Object.entries(faults)) {
      expectParts(await refusal(xlsx({ Data: [...TABLE, [{ xml }, { xml }]] })), 'Row 4, column 1', text);
    }
  });

  it('refuses a far cell that would need a huge grid', async () => {
    expectParts(
      await refusal(xlsx({ Data: [[{ xml: '><v>1</v></c><c r="XFD1048576"><v>1</v>' }]] })),
      'limit',
    );
  });
});

describe('a file of another kind', () => {
  it('is named, with what to do', async () => {
    expectParts(await refusal(Buffer.from('d0cf11e0a1b11ae1', 'hex')), '.xls');
    expectParts(await refusal('<!DOCTYPE html><p>404', { name: 'a.csv' }), 'web page');
    expectParts(await refusal(zip({ 'a.csv': '1' })), '"a.csv"', 'Unpack');
    expectParts(await refusal(Buffer.alloc(64)), 'format is unknown');
    expectParts(await refusal(''), 'empty');
  });
});
