import { gzipSync } from 'node:zlib';
import { expect } from 'chai';
import { readData, splitTable } from '../../io/index.js';
import { expectParts, read, readRows, refusal, rowsOf, toBytes } from './support.js';

const NAMES = ['Größe', 'price €', 'y'];
const ROWS = [
  [1.5, 1234.5, -3],
  [0.25, 1000000, 4.5],
  [-2.125, 980, 0.001],
];
const table = (delimiter = ',', spell = String, names = NAMES, end = '\n') =>
  [names, ...ROWS.map((row) => row.map((value) => spell(value)))]
    .map((row) => row.join(delimiter) + end)
    .join('');
const PLAIN = table();
const local = (locale) => (value) => value.toLocaleString(locale);
const quoted = (spell) => (value) => `"${spell(value)}"`;
const eachLine = (change) => PLAIN.trimEnd().split('\n').map(change).join('\n');
const utf16 = (text) => Buffer.from(text, 'utf16le');

describe('a text table', () => {
  const forms = {
    'as it is': PLAIN,
    'with a byte-order mark': `\ufeff${PLAIN}`,
    'in UTF-16': utf16(`\ufeff${PLAIN}`),
    'in big-endian UTF-16 with no mark': utf16(PLAIN).swap16(),
    'in UTF-32': new Uint8Array(Uint32Array.from(`\ufeff${PLAIN}`, (c) => c.codePointAt(0)).buffer),
    'in windows-1252': Buffer.from(PLAIN.replace('€', '\x80'), 'latin1'),
    gzipped: gzipSync(PLAIN),
    'with tabs': table('\t'),
    'with bars': table('|'),
    'aligned with spaces': table(' ', (value) => String(value).padStart(9), NAMES.map(quoted(String))),
    'with spaces after commas': table(', '),
    'with semicolons and decimal commas': table(';', local('de')),
    'with narrow spaces between thousands': table(';', local('fr')),
    'with Swiss apostrophes': table(';', local('de-CH')),
    'with Indian grouping': table('\t', local('en-IN')),
    'with typeset minus signs': table(';', local('sv')),
    'with full-width digits': table(',', local('en-u-nu-fullwide')).replace(
      /(?<=１|０),(?=２３４|０００)/g,
      '',
    ),
    'with quoted numbers': table(',', quoted(String)),
    'with quoted thousands': table(',', quoted(local('en'))),
    'with quoted decimal commas': table(',', quoted(local('de'))),
    'with exponents': table(',', (value) => value.toExponential().toUpperCase()),
    'with CRLF': table(',', String, NAMES, '\r\n'),
    'with CR': table(',', String, NAMES, '\r'),
    'with mixed line ends and no last one': PLAIN.replace('\n', '\r').replace('\n', '\r\n').trimEnd(),
    'with blank rows': `\n${table(',', String, NAMES, '\n \n,,\n')}`,
    'under a title': `Survey of houses\n${PLAIN}`,
    'under a padded title': `Survey,,\n,,\n${PLAIN}`,
    'under a title with a year': `Survey, 2020\n${PLAIN}`,
    'under a title whose words are as many as the columns': `Survey of 2020\n\n${table(' ', String, NAMES.map(quoted(String)))}`,
    'under comments': `# 5" pipes, "new\n# units: m, EUR, 1\n${PLAIN}`,
    'with the header as a comment': `# ${PLAIN}`,
    'with a sep= line': `sep=;\n${table(';')}`,
    'with trailing delimiters': eachLine((line) => `${line},`),
    'beside an empty column': eachLine((line) => `,${line}`),
    "with pandas' index": eachLine((line, i) => `${i ? i - 1 : ''},${line}`),
    "with pandas' index saved twice": eachLine((line, i) => `${i ? i - 1 : 'Unnamed: 0'},${line}`),
    "with R's row names": eachLine((line, i) => (i ? `"row ${i}",${line}` : line)),
  };
  for (const [form, content] of Object.entries(forms)) {
    it(`reads the same ${form}`, async () => {
      const data = await read(content);
      expect(rowsOf(data.array)).to.deep.equal(ROWS);
      expect(data.columns.map(({ name }) => name)).to.deep.equal(NAMES);
    });
  }

  const small = [
    [
      '1,5;2,5\n3;4',
      {},
      [
        [1.5, 2.5],
        [3, 4],
      ],
    ],
    [
      '1,5 2,5\n3 4',
      {},
      [
        [1.5, 2.5],
        [3, 4],
      ],
    ],
    [
      '100 200\n300 400',
      {},
      [
        [100, 200],
        [300, 400],
      ],
    ],
    ['7', {}, [[7]]],
    ['price\n1,234.5', { delimiter: 'tab' }, [[1234.5]]],
    ['my value\n1.5\n2', {}, [[1.5], [2]]],
    ['x\n1,5\n2', { decimal: ',' }, [[1.5], [2]]],
    ['a;b\n1.234;2', { decimal: ',' }, [[1234, 2]]],
    [
      'a;b\n1.234;2\n1,5;3',
      {},
      [
        [1234, 2],
        [1.5, 3],
      ],
    ],
    [
      'a,b\n"1,234",2\n0.5,3',
      {},
      [
        [1234, 2],
        [0.5, 3],
      ],
    ],
    [
      'a,b\nTRUE,2\nFalse,3',
      {},
      [
        [1, 2],
        [0, 3],
      ],
    ],
    [
      ',0,1\n0,5,6\n1,7,8',
      {},
      [
        [5, 6],
        [7, 8],
      ],
    ],
    [
      ',a\n9,5\n4,7',
      { index: false },
      [
        [9, 5],
        [4, 7],
      ],
    ],
    ['id,a\n9,5\n4,7', { index: true }, [[5], [7]]],
    ['2019,2020\n1,2', { header: true }, [[1, 2]]],
    ['a,b\nm,kg\n1,2', { headerRow: 1 }, [[1, 2]]],
    ['3\n2\n1,2,3', { skip: 2 }, [[1, 2, 3]]],
    ['name\tx\nsample 12\t1\nsample 13\t2', { ignore: ['NAME'] }, [[1], [2]]],
    ['note,x\n"a, ""b""\nc",1\n5" pipe,2', { ignore: [1] }, [[1], [2]]],
    ['1 12:30\n2 13:00', { name: 'log.csv', ignore: [2] }, [[1], [2]]],
    ['[Data]\na,b\n1,2', {}, [[1, 2]]],
  ];
  for (const [text, options, rows] of small) {
    it(`reads ${JSON.stringify(text)} with ${JSON.stringify(options)}`, async () => {
      expect(await readRows(text, options)).to.deep.equal(rows);
    });
  }

  const faults = [
    ['a,b\n1,2\n3,\n', 'Row 3, column 2 ("b")', 'empty', '--ignore 2'],
    ['a,b\n1,2\n\n3,NaN\n', 'Row 4, column 2', 'missing'],
    ['a,b\nNA,NA\n1,2\n', 'Row 2, column 1', 'missing'],
    ['NA,NA\n1,2\n', 'Row 1, column 1', 'missing'],
    ['a,b\n#N/A,1\n1,2\n', 'Row 2, column 1', 'missing'],
    ['a,b\n1,2\n3,0x1F\n', 'Row 3, column 2', '"0x1F" is not a number'],
    ['a,b\n1,2\n3,12%\n', 'Row 3, column 2', '"12%"'],
    ['a,b\n1,2\n3,1e999\n', 'Row 3, column 2', 'too large'],
    ['a,b\n1,2\n3,\x1b[2J\n', '"\\u{1b}[2J"'],
    ['id,x,town\nk,1,Ely\nm,2,Ayr\n', 'Row 2, column 1', '--ignore 1,3'],
    ['a,b,c\n1,2,3\n4,5\n6,7,8\n', 'Row 3 has 2 cells', '3 columns'],
    ['a,b\n1,2\n1,234.5,6\n3,4\n', 'Row 3 has 3 cells'],
    [`${',1,2\n'.repeat(300)}3,4,5\n`, 'Row 301, column 1'],
    ['a;b\n1.234;2\n', 'Row 2, column 1', '1234', '--decimal'],
    ['a,b\n"1,234",2\n', 'Row 2, column 1', '--decimal'],
    ['a;b\n1,5;2\n2.5;3\n', 'Row 3, column 1', '--decimal'],
    ['x\n1,5\n2,5\n', 'Row 2', '--decimal', '--delimiter'],
    ['1,05\n2,5\n', 'Row 1', '--decimal'],
    ['x,2019,2020\n1,2,3\n', 'Row 1', '--header', '--no-header'],
    [',2019,2020\n1,2,3\n', 'Row 1, column 1', '--header'],
    ['0,1,2\n0.5,1,7\n', 'pandas', '--no-header'],
    ['a,b\nm,kg\n1,2\n', '--header-row 1', '--header-row 2'],
    ['a,b\n5,1,2\n9,3,4\n', 'Row 1 has 2 names', '--index'],
    ['a,b\n1,2\n3,"4\n', 'Row 3, column 2', 'never closes'],
    ['x,id\n1,7\n2,"b\n3,"c"\n', 'Row 3, column 2', 'never closes'],
    ['price\n1,234.5\n2,345.5\n', 'Row 2', "--delimiter 'tab'"],
    ['price\n1 234\n5 678\n', 'Row 2', "--delimiter 'tab'"],
    ['y\n1\n""\n', 'Row 3, column 1', 'missing'],
    ['a,b\n', 'no numbers'],
    [' \n\n', 'no data'],
  ];
  for (const [text, ...parts] of faults) {
    it(`refuses ${JSON.stringify(text.slice(-40))} with its place and cure`, async () => {
      expectParts(await refusal(text, { name: 'in.csv' }), 'in.csv: ', ...parts);
    });
  }

  it('notes whatever it skips or assumes, and nothing else', async () => {
    const notes = async (content, options) => (await read(content, options)).notes.join('\n');
    expect(await notes(`${PLAIN}\n\n`)).to.equal('');
    expectParts(await notes(forms['under a title']), 'Skipped row 1', 'Survey of houses');
    expectParts(await notes(forms["with pandas' index"]), 'column 1', '--no-index');
    expectParts(await notes(forms['in windows-1252']), 'windows-1252', '--encoding');
    expectParts(await notes('1\n\n2\n# later\n3\n'), '1 blank row', 'row 2', '1 comment', 'row 4');
    expectParts(await notes('1,5\n2,5\n'), 'two columns', '--decimal');
    expectParts(await notes('a\tb\n1.234\t2\n'), 'decimal point', '--decimal');
    expectParts(await notes('id,x\na,1\nb,2\nTotal,3\n\n', { ignore: ['id'] }), 'Row 4', 'Total');
    expectParts(await notes('1 1:2\n', { ignore: [1] }), 'no use', '--ignore');
  });

  it('takes a named encoding, and refuses a wrong or unknown one', async () => {
    const bytes = Buffer.from('\x89\xbf\x8a\x69,y\n1,2\n', 'latin1');
    expect((await read(bytes, { encoding: 'shift_jis' })).columns[0].name).to.equal('価格');
    expectParts(await refusal(bytes, { encoding: 'utf-8' }), 'not utf-8');
    expectParts(await refusal(bytes, { encoding: 'klingon' }), 'unknown');
  });

  it('refuses bad options and a path in place of bytes', async () => {
    expectParts(await refusal(PLAIN, { delimeter: ',' }), 'delimiter');
    expectParts(await refusal(PLAIN, { delimiter: '.' }), 'cannot be a delimiter');
    expectParts(await refusal(PLAIN, { variable: 'X' }), 'no variable "X"');
    expectParts(await refusal(PLAIN, { header: false }), 'Row 1, column 1');
    expectParts((await readData('data.csv').catch((error) => error)).message, 'bytes');
  });
});

describe('a large table in a Blob', () => {
  const rows = Array.from({ length: 9000 }, (_, i) => `${'label'.repeat(50)},${i},${-i}\r\n`).join('');
  const options = { ignore: [1] };

  it('is never held whole, and reads as its bytes do', async () => {
    const text = `\ufeffTitle\r\nid,Größe,y\r\n${rows}\r\nlast,0.5,7`;
    const blob = new Blob([text]);
    blob.arrayBuffer = () => expect.fail('the whole file was asked for');
    expect(await readData(blob, options)).to.deep.equal(await read(text, options));
  });

  it('is refused as its bytes are when a late cell is in doubt', async () => {
    const bytes = toBytes(`id,x,y\n${rows}last,"1,234",7\n`);
    expectParts(await refusal(new Blob([bytes]), options), 'Row 9002, column 2', '--decimal');
  });
});

describe('splitTable', () => {
  it('finds the target by name in any case, or by its number in the file', async () => {
    const data = await read(eachLine((line, i) => `${i || ''},${line}`));
    for (const target of ['price €', ' PRICE €', 3, '3']) {
      const { A, b, names } = splitTable(data, { target });
      expect(rowsOf(A)).to.deep.equal(ROWS.map(([x, , y]) => [x, y]));
      expect([...b]).to.deep.equal(ROWS.map((row) => row[1]));
      expect(names).to.deep.equal(['Größe', 'y']);
    }
  });

  it('says that it chose the last column, found no header, and kept a row counter', async () => {
    const { b, notes } = splitTable(await read('1,9.5\n2,8\n3,7\n4,6\n5,5\n'));
    expect([...b]).to.deep.equal([9.5, 8, 7, 6, 5]);
    expectParts(notes.join(), '--target', '--header', '--ignore 1');
  });

  it('prefers the exact name, and refuses an ambiguous or unknown one', async () => {
    const data = await read('ab,AB,c\n1,2,3\n');
    expect(splitTable(data, { target: 'AB' }).b[0]).to.equal(2);
    expect(() => splitTable(data, { target: 'Ab' })).to.throw('columns 1 and 2');
    expect(() => splitTable(data, { target: 'd' })).to.throw('"ab", "AB", "c"');
  });
});
