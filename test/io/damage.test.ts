import { gzipSync } from 'node:zlib';
import { expect } from 'chai';
import jpeg from 'jpeg-js';
import { InputError } from '../../core/errors.js';
import { seededRandom } from '../../core/random.js';
import { mat, MAT_VARIABLES, png, sparseNpz, vector, xlsx, zip } from './files.js';
import { arraysOf, read, toBytes } from './support.js';

const TRIALS = Number(process.env.DAMAGE_TRIALS ?? 200);
const CSV = 'Title\n,a,"b c",y\n0,1.5,"2",3\n1,-4e1,5,6\n2,7,8,9.25\n';

/** Files with checksums: damage must be refused, or leave what is read as it was. */
const CHECKED = {
  'stored.npz': zip({ 'A.npy': vector('f8', [1, 2]), 'b.npy': vector('i4', [3]) }, 0),
  'sparse.npz': sparseNpz(),
  'compressed.mat': mat(MAT_VARIABLES.slice(0, 1), { compressed: true }),
  'a.png': png(
    [
      [[1], [2], [3]],
      [[4], [5], [6]],
    ],
    { interlaced: true },
  ),
  'a.xlsx': xlsx({
    Data: [
      ['x', 'y'],
      [1, 2],
    ],
  }),
  'a.csv.gz': gzipSync(CSV),
};

/** Files without: damage may change values, but must give a well-formed result or be refused. */
const UNCHECKED = {
  'a.npy': vector('f4', [1, 2, 3]),
  'a.mat': mat(MAT_VARIABLES),
  'a.jpg': jpeg.encode({ width: 8, height: 8, data: Buffer.alloc(256, 90) }).data,
  'a.csv': CSV,
  'semicolons.csv': 'a;b\n1,5;1.234,5\n2;3\n',
  'a.libsvm': '+1 1:0.5 3:2\n-1 2:1e-3 # note\n',
  'sparse.mtx': '%%MatrixMarket matrix coordinate complex hermitian\n3 3 2\n1 1 1 0\n3 2 4 5\n',
  'dense.mtx': '%%MatrixMarket matrix array real symmetric\n2 2\n1\n2\n3\n',
  'a.json':
    '{"A": [[1, 2], [3, 4]], "S": {"format": "csr", "shape": [1, 2], "data": [1], "indices": [1], "indptr": [0, 1]}}',
  'records.json': '[{"x": 1, "y": 2}, {"x": 3, "y": 4}]',
};

function damage(original, random) {
  const bytes = [...original];
  const at = random.integer(bytes.length);
  const changes = [
    () => (bytes.length = at),
    () => (bytes[at] ^= 1 << random.integer(8)),
    () => (bytes[at] = original[random.integer(original.length)]),
    () => bytes.fill(255, at, at + 4),
    () => bytes.splice(at, 1 + random.integer(8)),
    () => bytes.splice(at, 0, ...toBytes('9'.repeat(1 + random.integer(12)))),
  ];
  changes[random.integer(changes.length)]();
  return Uint8Array.from(bytes);
}

function expectWellFormed(array) {
  const { shape, data, format } = array;
  const entries = data.length / (array.complex ? 2 : 1);
  const within = (indices, length) =>
    indices.length === entries && indices.every((i) => i >= 0 && i < length);
  if (!format) expect(entries).to.equal(shape.reduce((size, length) => size * length, 1));
  else if (format === 'coo')
    expect(within(array.row, shape[0]) && within(array.col, shape[1])).to.equal(true);
  else
    expect(
      within(array.indices, shape[format === 'csr' ? 1 : 0]) && array.indptr.at(-1) === entries,
    ).to.equal(true);
}

describe('a damaged file', () => {
  for (const [name, content] of Object.entries({ ...CHECKED, ...UNCHECKED })) {
    it(`is refused or read soundly: ${name}`, async () => {
      const random = seededRandom(3);
      const intact = arraysOf(await read(content, { name }));
      let refused = 0;
      for (let trial = 0; trial < TRIALS; trial++) {
        const result = await read(damage(toBytes(content), random), { name }).catch((error) => {
          if (!(error instanceof InputError)) throw error;
          expect(error.message).not.to.match(/\p{Cc}/u);
          refused++;
        });
        if (!result) continue;
        Object.values(arraysOf(result)).forEach(expectWellFormed);
        if (name in CHECKED) expect(arraysOf(result), `trial ${trial}`).to.deep.equal(intact);
      }
      expect(refused).to.be.above(TRIALS / 10);
    });
  }
});
