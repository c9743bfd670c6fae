import { expect } from 'chai';
import { expectParts, read, readRows, refusal, rowsOf } from './support.js';

function itRefuses(cases, options) {
  for (const [text, ...parts] of cases) {
    it(`refuses ${JSON.stringify(text)}`, async () => expectParts(await refusal(text, options), ...parts));
  }
}

describe('a LIBSVM file', () => {
  it('reads with comments, blank lines, empty rows, unsorted features and any line end', async () => {
    const text = '\ufeff# made by hand\r\n+1 qid:7 3:2.5\t1:-1 # first\r\r-1\n0.5 2:1e-3 ';
    const { A, b, notes } = await read(Buffer.from(text, 'utf16le'), { name: 'any.txt' });
    expect(rowsOf(A)).to.deep.equal([
      [-1, 0, 2.5],
      [0, 0, 0],
      [0, 0.001, 0],
    ]);
    expect([...A.indices]).to.deep.equal([0, 2, 1]);
    expect([...b]).to.deep.equal([1, -1, 0.5]);
    expectParts(notes.join(), 'qid');
  });

  it('counts from 0 when that index occurs, and says so', async () => {
    const { A, notes } = await read('1 0:5 1:6\n', { features: 3 });
    expect(rowsOf(A)).to.deep.equal([[5, 6, 0]]);
    expectParts(notes.join(), 'from 0');
  });

  itRefuses(
    [
      ['1 1:2\n1 2:x\n', 'Line 2, column 3', '"2:x"'],
      ['1 1:2\n1 2:', 'Line 2, column 3'],
      ['1 1:2,5\n', 'Line 1, column 3', 'decimal point'],
      ['1 1:nan\n', 'finite'],
      ['1,2 1:2\n', 'label'],
      ['1 2:1 2:3\n', 'feature 2 twice'],
      ['1 99999999999:1\n', 'limit'],
      ['1 9:1\n', '9 features', '--features 5'],
    ],
    { name: 'a.libsvm', features: 5 },
  );
});

describe('a Matrix Market file', () => {
  const file = (banner, body) =>
    `%%MatrixMarket matrix ${banner}\n% comment\n\n${body.replaceAll('/', '\n')}\n`;
  const cases = [
    [
      'coordinate real general',
      '2 2 3/1 2 1.5D+01/2 1 3/2 1 1',
      [
        [0, 15],
        [4, 0],
      ],
    ],
    [
      'coordinate pattern symmetric',
      '2 2 2/1 1/2 1',
      [
        [1, 1],
        [1, 0],
      ],
    ],
    [
      'coordinate integer skew-symmetric',
      '2 2 1/2 1 3',
      [
        [0, -3],
        [3, 0],
      ],
    ],
    [
      'Coordinate Complex Hermitian',
      '2 2 2/1 1 5 0/2 1 1 2',
      [
        [5, 0, 1, -2],
        [1, 2, 0, 0],
      ],
    ],
    ['coordinate real general', '1 2 0', [[0, 0]]],
    [
      'array real general',
      '2 3/1/2/3/4/5/6',
      [
        [1, 3, 5],
        [2, 4, 6],
      ],
    ],
    [
      'array real symmetric',
      '2 2/1/2/3',
      [
        [1, 2],
        [2, 3],
      ],
    ],
    [
      'array real skew-symmetric',
      '3 3/1/2/3',
      [
        [0, -1, -2],
        [1, 0, -3],
        [2, 3, 0],
      ],
    ],
    [
      'array complex hermitian',
      '2 2/1 0/2 3/4 0',
      [
        [1, 0, 2, -3],
        [2, 3, 4, 0],
      ],
    ],
    [
      'array complex symmetric',
      '2 2/1 1/2 3/4 0',
      [
        [1, 1, 2, 3],
        [2, 3, 4, 0],
      ],
    ],
  ];
  for (const [banner, body, rows] of cases) {
    it(`reads ${banner}: ${body}`, async () =>
      expect(await readRows(file(banner, body))).to.deep.equal(rows));
  }

  itRefuses([
    [file('coordinate real general', '2 2 2/1 1 1'), 'declares 2 entries, but holds 1'],
    [file('coordinate real general', '2 2 1/1 1 1/2 2 1'), 'Line 6', 'no more entries'],
    [file('coordinate real general', '2 2 1/0 1 1'), 'Line 5, column 1', 'from 1 to 2'],
    [file('coordinate real general', '2 2 1/1 1 1 2'), 'Line 5, column 7'],
    [file('coordinate real general', '2 2 200000000/1 1 1'), 'too short'],
    [file('coordinate real symmetric', '2 2 2/2 1 1/1 2 1'), 'mirror image'],
    [file('coordinate real skew-symmetric', '2 2 1/1 1 4'), 'diagonal'],
    [file('array real symmetric', '2 3/1'), '2 × 3'],
    [file('array real general', '100000 100000/1'), 'limit'],
    [file('array pattern general', '1 1'), 'banner'],
  ]);
});

describe('a JSON file', () => {
  it('reads nested numbers in any encoding', async () => {
    const bytes = Buffer.from('\ufeff[[1, "2.5"],\r\n [true, -4e1]]', 'utf16le');
    expect(await readRows(bytes)).to.deep.equal([
      [1, 2.5],
      [1, -40],
    ]);
  });

  it('reads an object as named arrays, and notes what is not one', async () => {
    const text = '{"A": [[1, 2]], "lambda": 0.5, "names": ["a"], "__proto__": [3]}';
    const { variables, notes } = await read(text);
    expect([...variables].map(([name, { shape }]) => [name, shape])).to.deep.equal([
      ['A', [1, 2]],
      ['lambda', []],
      ['__proto__', [1]],
    ]);
    expectParts(notes.join(), '"names"');
    expect(await readRows(text, { variable: 'A' })).to.deep.equal([[1, 2]]);
  });

  it('is not misled by quotes, colons and braces inside strings', async () => {
    const text = JSON.stringify({ 'a\\': 1, note: '"a\\": {', 'a"': 2 });
    expect([...(await read(text)).variables.keys()]).to.deep.equal(['a\\', 'a"']);
  });

  it('reads records as a table, whatever the order of their keys', async () => {
    const text = '[{"id": "a", "x": 1, "y": 2}, {"y": 4, "x": 3, "id": "b"}]';
    expect(await readRows(text, { ignore: ['id'] })).to.deep.equal([
      [1, 2],
      [3, 4],
    ]);
  });

  itRefuses(
    [
      ['[[1, 2], [3, null]]', 'row 2, column 2', 'null'],
      ['{"A": [[1, 2], [3]]}', '"A"[1] has 1 value'],
      ['[1, "1,234"]', '[1]', '"1,234"'],
      ['[1, ""]', '[1]'],
      ['[1,\n NaN]', 'Line 2, column 2', 'NaN'],
      ['[1, 2,]', 'column 6', 'trailing'],
      ['[[1, 2], [3', 'ends early'],
      ['{"b": [1],\n"b": [2]}', 'Line 2', 'twice'],
      ['[{"x": 1, "y": 2}, {"x": 3}]', 'Row 2, column 2 ("y")'],
      ['{"data": [1, 2, 3], "shape": [2, 2]}', 'needs 4'],
      [`${'['.repeat(40)}1${']'.repeat(40)}`, 'axes'],
    ],
    { name: 'a.json' },
  );
});
