import { expect } from 'chai';
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { seededRandom } from '../../../core/random.js';
import { createDecompositions } from '../../../kernels/decompositions/decompositions.js';
import { Workspace } from '../../../kernels/workspace.js';
import { distance, gaussian, matrixOf, resident, withSingularValues } from './matrices.js';

const SHAPES = [
  [1, 1],
  [1, 6],
  [7, 1],
  [2, 2],
  [3, 4],
  [9, 8],
  [17, 17],
  [41, 10],
  [11, 37],
  [30, 23],
];

const entries = (rows, columns, entry) =>
  new Matrix(rows, columns).apply(function (i, j) {
    this.set(i, j, entry(i, j));
  });

/** Matrices of about unit size on which QR iterations have been known to stall. */
function awkward(rows, columns) {
  const random = seededRandom(rows + columns);
  return [
    gaussian(rows, columns),
    gaussian(rows, 1).mmul(gaussian(1, columns, 2)),
    ...[
      () => 0,
      () => 1,
      (i, j) => +(i === j),
      (i, j) => +(j === i + 1),
      (i, j) => +(i === rows - 1 && j === 0),
      (i, j) => +(j === (3 * i) % columns),
      (i, j) => +(i === j) + 4e-16 * random.normal(),
      (i, j) => 10 ** (-9 * (i + j)) * random.normal(),
      (i, j) => 10 ** (-3 * (rows + columns - i - j - 2)) * random.normal(),
      () => +(random.uniform() < 0.1),
    ].map((entry) => entries(rows, columns, entry)),
  ];
}

const expectOrthonormalRows = (rows) =>
  expect(distance(rows.mmul(rows.transpose()), Matrix.eye(rows.rows))).to.be.below(2e-14);

function expectFactors(matrix, scale, { values, left, right }) {
  expect([...values]).to.eql([...values].sort((a, b) => b - a));
  [left, right].forEach(expectOrthonormalRows);
  const rebuilt = left
    .transpose()
    .mulRowVector([...values])
    .div(scale)
    .mmul(right);
  expect(distance(rebuilt, matrix)).to.be.below(2e-13);
}

for (const backend of ['simd', 'plain']) {
  describe(`decompositions (${backend})`, () => {
    let workspace, dense;
    const put = (matrix) => resident(workspace, matrix);
    const dirty = (length) => workspace.allocate(length).fill(NaN);
    beforeEach(() => {
      workspace = Workspace.open(backend);
      dense = createDecompositions(workspace);
    });
    afterEach(() => workspace.release());

    function svd(matrix, wanted) {
      const { rows, columns } = matrix;
      const short = Math.min(rows, columns);
      const [values, left, right] = [short, short * rows, short * columns].map(dirty);
      dense.svd(values, { left, right }, put(matrix), rows, columns, wanted);
      return { values, left: matrixOf(left, short, rows), right: matrixOf(right, short, columns) };
    }

    function eigen(matrix, wanted) {
      const [values, vectors] = [matrix.rows, matrix.size].map(dirty);
      dense.eigen(values, vectors, put(matrix), matrix.rows, wanted);
      return { values, vectors: matrixOf(vectors, matrix.rows, matrix.rows) };
    }

    function forAwkward(shapes, check) {
      for (const [rows, columns] of shapes) for (const matrix of awkward(rows, columns)) check(matrix, 1);
      for (const scale of [1e-300, 1e-150, 1e150, 1e300]) check(gaussian(...shapes.at(-1)), scale);
    }

    it('multiplies with every transposition, across the edges of tiles and blocks', () => {
      const sizes = [
        [1, 1, 1],
        [5, 1, 7],
        [6, 1, 4],
        [1, 6, 3],
        [4, 8, 4],
        [35, 7, 259],
        [3, 261, 5],
      ];
      for (const [rows, columns, inner] of sizes) {
        const [a, b, start] = [
          gaussian(rows, inner),
          gaussian(inner, columns, 2),
          gaussian(rows, columns, 3),
        ];
        for (let variant = 0; variant < 8; variant++) {
          const [transposeA, transposeB, scaled] = [1, 2, 4].map((bit) => (variant & bit) > 0);
          const out = dirty(rows * columns + 1);
          if (scaled) out.set(start.to1DArray());
          const shape = {
            rows,
            columns,
            inner,
            transposeA,
            transposeB,
            ...(scaled && { alpha: -2, beta: 0.5 }),
          };
          dense.multiply(
            out,
            put(transposeA ? a.transpose() : a),
            put(transposeB ? b.transpose() : b),
            shape,
          );
          const expected = scaled ? a.mmul(b).mul(-2).add(Matrix.mul(start, 0.5)) : a.mmul(b);
          expect(distance(matrixOf(out, rows, columns), expected)).to.be.below(1e-12);
          expect(out.at(-1)).to.eql(NaN);
        }
      }
    });

    it('takes an empty sum as zero, and accepts arrays from outside the workspace', () => {
      const out = Float64Array.of(NaN, NaN);
      dense.multiply(out, dirty(0), dirty(0), { rows: 1, columns: 2, inner: 0 });
      expect([...out]).to.eql([0, 0]);
      dense.multiply(out, Float64Array.of(3), Float64Array.of(1, 2), { rows: 1, columns: 2, inner: 1 });
      expect([...out]).to.eql([3, 6]);
    });

    it('forms the Gram matrix of the columns and of the rows', () => {
      for (const [rows, columns] of [...SHAPES, [5, 263]]) {
        const a = gaussian(rows, columns);
        for (const [of, expected] of Object.entries({
          columns: a.transpose().mmul(a),
          rows: a.mmul(a.transpose()),
        })) {
          const out = dirty(expected.size);
          dense.gram(out, put(a), rows, columns, of);
          expect(distance(matrixOf(out, expected.rows, expected.rows), expected)).to.be.below(1e-12);
        }
      }
    });

    it('factors any matrix into orthonormal columns and a triangle', () => {
      forAwkward(SHAPES, (matrix, scale) => {
        const { rows, columns } = matrix;
        const short = Math.min(rows, columns);
        const out = [rows * short, short * columns].map(dirty);
        dense.qr(...out, put(Matrix.mul(matrix, scale)), rows, columns);
        const [q, r] = [matrixOf(out[0], rows, short), matrixOf(out[1], short, columns).div(scale)];
        expectOrthonormalRows(q.transpose());
        expect(distance(q.mmul(r), matrix)).to.be.below(1e-13);
        expect(
          distance(
            r,
            entries(short, columns, (i, j) => (j < i ? 0 : r.get(i, j))),
          ),
        ).to.equal(0);
      });
    });

    it('diagonalises any symmetric matrix', () => {
      forAwkward(
        [1, 2, 3, 8, 9, 26].map((n) => [n, n]),
        (half, scale) => {
          const matrix = Matrix.add(half, half.transpose());
          const { values, vectors } = eigen(Matrix.mul(matrix, scale));
          expectFactors(matrix, scale, { values, left: vectors, right: vectors });
        },
      );
    });

    it('finds the eigenvalues of ml-matrix without forming vectors', () => {
      const matrix = gaussian(31, 31).add(gaussian(31, 31).transpose());
      const values = dirty(31);
      dense.eigen(values, undefined, put(matrix), 31);
      const expected = new EigenvalueDecomposition(matrix).realEigenvalues.reverse();
      expect(distance([[...values]], [expected])).to.be.below(1e-12);
    });

    it('finds the SVD of any matrix, tall or wide', () => {
      forAwkward(SHAPES, (matrix, scale) => {
        const { values, left, right } = svd(Matrix.mul(matrix, scale));
        expect(values.at(-1)).to.be.at.least(0);
        expectFactors(matrix, scale, { values, left, right });
      });
    });

    it('resolves singular values that the Gram matrix would lose', () => {
      const expected = Array.from({ length: 14 }, (_, i) => 10 ** -i);
      for (const [rows, columns] of [
        [14, 14],
        [60, 14],
        [14, 18],
      ]) {
        const values = dirty(14);
        dense.svd(values, undefined, put(withSingularValues(rows, columns, expected)), rows, columns);
        expect(distance([[...values]], [expected])).to.be.below(2e-15);
      }
    });

    it('forms the leading vectors that are wanted, once the values are known', () => {
      const matrix = withSingularValues(20, 12, [9, 7, 5, 1, 0.5]);
      const wanted = (values) => values.filter((value) => value > 2).length;
      const top = (vectors) => vectors.to2DArray().slice(0, 3);
      expect(top(svd(matrix, wanted).left)).to.eql(top(svd(matrix).left));
      const gram = matrix.transpose().mmul(matrix);
      expect(top(eigen(gram, wanted).vectors)).to.eql(top(eigen(gram).vectors));
    });

    it('takes memory in proportion to a very tall matrix, and only on the first call', () => {
      const [values, left, right, a] = [4, 20_000, 16, 20_000].map((length) => workspace.allocate(length));
      a.set(gaussian(5000, 4).to1DArray());
      let taken = 0;
      const counting = {
        load: (set) => workspace.load(set),
        scope: () => ({
          allocate: (length) => ((taken += length), workspace.allocate(length)),
          release() {},
        }),
      };
      const counted = createDecompositions(counting);
      counted.svd(values, { left, right }, a, 5000, 4);
      const first = taken;
      counted.svd(values, { left, right }, a, 5000, 4);
      expect(first).to.be.within(a.length, 4 * a.length);
      expect(taken).to.equal(first);
    });

    it('refuses NaN, Infinity and short arrays', () => {
      const bad = (value) => Float64Array.of(1, 2, value, 4);
      expect(() => dense.svd(dirty(2), undefined, bad(NaN), 2, 2)).to.throw(
        RangeError,
        'NaN at row 1, column 0',
      );
      expect(() => dense.eigen(dirty(2), undefined, bad(Infinity), 2)).to.throw(
        RangeError,
        'Infinity at row 1',
      );
      expect(() => dense.qr(dirty(4), dirty(4), bad(NaN), 2, 2)).to.throw(RangeError, 'NaN');
      expect(() => dense.gram(dirty(3), bad(3), 2, 2, 'rows')).to.throw(
        RangeError,
        '3 values, too few for 2 × 2',
      );
    });
  });
}
