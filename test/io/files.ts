// Writes small files from the formats' specifications, sharing no code with the readers.
import { crc32, deflateSync } from 'node:zlib';
import { zipSync } from 'fflate';

const WRITERS = {
  b1: 'UInt8',
  i1: 'Int8',
  u1: 'UInt8',
  i2: 'Int16',
  u2: 'UInt16',
  i4: 'Int32',
  u4: 'UInt32',
  i8: 'BigInt64',
  u8: 'BigUInt64',
  f4: 'Float',
  f8: 'Double',
};

export function pack(type, values, little = true) {
  const width = Number(type.slice(1));
  const bytes = Buffer.alloc(width * values.length);
  const method = `write${WRITERS[type]}${width === 1 ? '' : little ? 'LE' : 'BE'}`;
  values.forEach((value, i) => bytes[method](method.includes('Big') ? BigInt(value) : value, i * width));
  return bytes;
}

export function npy(descr, shape, body, { fortran = false, version = 1 } = {}) {
  const lengths = shape.map((length) => `${length},`).join(' ');
  const header = `{'descr': '${descr}', 'fortran_order': ${fortran ? 'True' : 'False'}, 'shape': (${lengths}), }\n`;
  const length = pack(version === 1 ? 'u2' : 'u4', [header.length]);
  return Buffer.concat([
    Buffer.from('\x93NUMPY', 'latin1'),
    pack('u1', [version, 0]),
    length,
    Buffer.from(header),
    body,
  ]);
}

export const vector = (type, values) => npy(`<${type}`, [values.length], pack(type, values));

export function zip(files, level = 6) {
  const entries = Object.entries(files).map(([name, content]) => [name, Buffer.from(content)]);
  return Buffer.from(zipSync(Object.fromEntries(entries), { level, mtime: new Date(2020, 0, 1) }));
}

export const sparseNpz = (changes = {}) =>
  zip({
    'format.npy': npy('|S3', [], Buffer.from('csr')),
    'shape.npy': vector('i8', [2, 3]),
    'data.npy': vector('f8', [1.5, 2, 3]),
    'indices.npy': vector('i4', [0, 2, 1]),
    'indptr.npy': vector('i4', [0, 2, 3]),
    ...changes,
  });

const MAT_TYPES = { i1: 1, u1: 2, i2: 3, i4: 5, u4: 6, f8: 9 };

/** Each variable is { name, shape, parts: [[type, values], …], arrayClass?, flags? }. */
export function mat(variables, { little = true, compressed = false } = {}) {
  const words = (...values) => pack('u4', values, little);
  const element = ([type, values]) => {
    const body = pack(type, values, little);
    const small = body.length > 0 && body.length <= 4;
    const tag = small ? words(body.length * 65536 + MAT_TYPES[type]) : words(MAT_TYPES[type], body.length);
    return Buffer.concat([tag, body], Math.ceil((tag.length + body.length) / 8) * 8);
  };
  const elements = variables.map(({ name, shape, parts, arrayClass = 6, flags = 0 }) => {
    const header = [
      ['u4', [arrayClass | flags, parts[0][1].length]],
      ['i4', shape],
      ['i1', [...Buffer.from(name)]],
    ];
    const body = Buffer.concat([...header, ...parts].map(element));
    const matrix = Buffer.concat([words(14, body.length), body]);
    const packed = deflateSync(matrix);
    return compressed ? Buffer.concat([words(15, packed.length), packed]) : matrix;
  });
  const text = Buffer.from('MATLAB 5.0 MAT-file'.padEnd(124));
  return Buffer.concat([text, pack('u2', [0x100, 0x4d49], little), ...elements]);
}

export const MAT_VARIABLES = [
  { name: 'A', shape: [2, 3], parts: [['i2', [1, 4, 2, 5, 3, -6]]] },
  {
    name: 'signal',
    shape: [1, 2],
    flags: 0x800,
    parts: [
      ['f8', [0.5, 1.5]],
      ['u1', [7, 8]],
    ],
  },
  {
    name: 'S',
    shape: [3, 2],
    arrayClass: 5,
    parts: [
      ['i4', [0, 2, 1, 0]],
      ['i4', [0, 2, 3]],
      ['f8', [1, 2, 3, 0]],
    ],
  },
  { name: 'title', shape: [1, 2], arrayClass: 4, parts: [['u1', [104, 105]]] },
];

/** Sheets by name, as rows of numbers, text, null, or { xml } for the rest of a cell's element. */
export function xlsx(sheets) {
  const cell = (value, column, row) => {
    const start = `<c r="${String.fromCharCode(65 + column)}${row + 1}"`;
    if (value === null) return '';
    if (typeof value === 'number') return `${start}><v>${value}</v></c>`;
    return typeof value === 'string'
      ? `${start} t="inlineStr"><is><t>${value}</t></is></c>`
      : `${start}${value.xml}</c>`;
  };
  const line = (cells, row) =>
    `<row r="${row + 1}">${cells.map((value, column) => cell(value, column, row)).join('')}</row>`;
  const office = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
  const each = (write) => Object.keys(sheets).map(write).join('');
  return zip({
    'xl/workbook.xml': `<workbook xmlns:r="${office}"><sheets>${each((name, i) => `<sheet name="${name}" sheetId="${i + 1}" r:id="r${i}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${each((_, i) => `<Relationship Id="r${i}" Type="${office}/worksheet" Target="worksheets/sheet${i}.xml"/>`)}</Relationships>`,
    ...Object.fromEntries(
      Object.values(sheets).map((rows, i) => [
        `xl/worksheets/sheet${i}.xml`,
        `<worksheet><sheetData>${rows.map(line).join('')}</sheetData></worksheet>`,
      ]),
    ),
  });
}

/** The pass of each pixel in an 8 × 8 tile of an interlaced PNG. */
const TILE = ['16462646', '77777777', '56565656', '77777777', '36463646', '77777777', '56565656', '77777777'];

/** `pixels` is rows of pixels, each a list of samples. `size` overrides what the header claims. */
export function png(
  pixels,
  { depth = 8, colourType = 0, interlaced = false, chunks = {}, size = undefined } = {},
) {
  const lines = [...(interlaced ? '1234567' : '1')].flatMap((pass) =>
    pixels.flatMap((row, y) => {
      const samples = row.filter((_, x) => !interlaced || TILE[y % 8][x % 8] === pass).flat();
      const bits = samples.map((sample) => sample.toString(2).padStart(depth, '0')).join('');
      return bits === '' ? [] : [0, ...bits.match(/.{1,8}/g).map((byte) => parseInt(byte.padEnd(8, '0'), 2))];
    }),
  );
  const all = {
    IHDR: [
      ...pack('u4', size ?? [pixels[0].length, pixels.length], false),
      depth,
      colourType,
      0,
      0,
      Number(interlaced),
    ],
    ...chunks,
    IDAT: deflateSync(Buffer.from(lines)),
    IEND: [],
  };
  const parts = Object.entries(all).flatMap(([type, body]) => {
    const named = Buffer.concat([Buffer.from(type), Buffer.from(body)]);
    return [pack('u4', [body.length], false), named, pack('u4', [crc32(named)], false)];
  });
  return Buffer.concat([Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'), ...parts]);
}
