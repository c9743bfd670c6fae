import { expect } from 'chai';
import { Matrix } from 'ml-matrix';
import { InputError } from '../../../core/errors.js';
import { seededRandom } from '../../../core/random.js';
import { spaceOf } from '../../../core/space.js';
import { toDense } from '../../../operators/matrices/to-dense.js';
import { coordinatesOf, expectNear, randomMatrix } from '../../kernels/matrix/reference.js';
import { withContext } from '../../support/context.js';

/** The rows of an operator's matrix. */
function rowsOf(operator) {
  const { data, shape } = toDense(operator);
  return Matrix.from1DArray(shape[1], shape[0], data).transpose().to2DArray();
}
const read = (input, space = null) => withContext((context) => rowsOf(context.operator(input, space)));

function compressedRows(A) {
  const { shape, data, row, col } = coordinatesOf(A);
  const indptr = Array.from({ length: A.rows + 1 }, (_, i) => row.filter((r) => r < i).length);
  return { format: 'csr', shape, data, indices: col, indptr };
}

/** One matrix in every form. */
function formsOf(A) {
  const shape = [A.rows, A.columns];
  const [byRows, byColumns] = [A.to1DArray(), A.transpose().to1DArray()];
  const coo = coordinatesOf(A);
  const twice = (list) => [...list, ...list].reverse();
  const csr = compressedRows(A);
  return [
    A,
    A.to2DArray(),
    A.to2DArray().map((row) => Float32Array.from(row)),
    { data: byRows, shape },
    { data: Int16Array.from(byRows), shape },
    { data: BigInt64Array.from(byColumns, BigInt), shape, order: 'F' },
    { data: Float64Array.from(byColumns), shape, order: 'F' },
    { use: 'dense', matrix: A.to2DArray() },
    csr,
    { ...csr, indices: BigInt64Array.from(csr.indices, BigInt), data: Float32Array.from(csr.data) },
    { ...compressedRows(A.transpose()), format: 'csc', shape },
    { shape, row: twice(coo.row), col: twice(coo.col), values: twice(coo.data).map((value) => value / 2) },
  ];
}

const wholeNumbers = (random, rows, columns) =>
  randomMatrix(random, rows, columns, 0.5).mul(9).round().add(0);

describe('the dense and sparse operators', () => {
  it('read every form of a matrix alike, and leave it unchanged', () => {
    const random = seededRandom(1);
    for (const [rows, columns] of [
      [1, 1],
      [1, 5],
      [7, 3],
      [6, 6],
      [5, 259],
    ]) {
      const A = wholeNumbers(random, rows, columns);
      const forms = formsOf(A);
      for (const form of forms) expectNear(read(form).flat(), A.to1DArray(), 0);
      expect(forms.slice(1)).to.deep.equal(formsOf(A).slice(1));
    }
  });

  it('tell compressed rows from columns by the length of indptr, and refuse to guess for a square', () => {
    const { format: _format, ...fields } = compressedRows(
      new Matrix([
        [1, 0, 2],
        [0, 3, 0],
      ]),
    );
    expect(read(fields)).to.deep.equal([
      [1, 0, 2],
      [0, 3, 0],
    ]);
    expect(read({ ...fields, shape: [3, 2] })).to.deep.equal([
      [1, 0],
      [0, 3],
      [2, 0],
    ]);
    expect(() => read({ shape: [2, 2], data: [1], indices: [1], indptr: [0, 1, 1] })).to.throw(
      InputError,
      'Add format',
    );
  });

  it('multiply complex vectors, by apply and by adjoint', () => {
    const data = [1, 2, 3, -4];
    const wide = [
      [1, -2, 3, 4],
      [2, 1, -4, 3],
    ];
    const tall = [
      [1, -2],
      [2, 1],
      [3, 4],
      [-4, 3],
    ];
    expect(read({ data, shape: [1, 2], complex: true })).to.deep.equal(wide);
    expect(read({ data, shape: [2, 1], order: 'F', complex: true })).to.deep.equal(tall);
    expect(read({ data, shape: [1, 2], row: [0, 0], col: [0, 1], complex: true })).to.deep.equal(wide);
    expect(read([[2, 3]], spaceOf([2], { complex: true }))).to.deep.equal([
      [2, 0, 3, 0],
      [0, 2, 0, 3],
    ]);
  });

  it('keep the shape of an image, and expose a real matrix', () =>
    withContext((context) => {
      const { domain, matrix } = context.operator(Matrix.ones(3, 4), spaceOf([2, 2]));
      expect(domain.shape).to.deep.equal([2, 2]);
      expect([matrix.rows, matrix.columns, matrix.storage]).to.deep.equal([3, 4, 'dense']);
      expect(() => context.operator(Matrix.ones(3, 4), spaceOf([5]))).to.throw(InputError, /4.*5/);
    }));

  const csr = { format: 'csr', shape: [2, 3], data: [1, 2], indices: [0, 2], indptr: [0, 1, 2] };
  const faults = [
    [
      [
        [1, 2],
        [3, NaN],
      ],
      'NaN at row 1, column 1',
    ],
    [
      [
        [1, null],
        [3, 4],
      ],
      'null at row 0, column 1',
    ],
    [{ data: [1, '2'], shape: [2, 1] }, '"2" at row 1, column 0'],
    [{ data: Float32Array.of(1, 2, Infinity, 4), shape: [2, 2], order: 'F' }, 'Infinity at row 0, column 1'],
    [[[1, 2], [3]], 'row 1 of matrix has 1 entries, but row 0 has 2'],
    [[1, 2, 3], 'must have 2 dimensions'],
    [{ data: [1, 2, 3], shape: [2, 2] }, 'has 3 values'],
    [{ ...csr, data: [1, NaN] }, 'NaN at row 1, column 2'],
    [{ ...csr, data: [1] }, '1 numbers in data, but its 2 indices need 2'],
    [{ ...csr, indices: [0, 3] }, 'column index 3 at entry 1'],
    [{ ...csr, indices: [0.5, 1] }, 'column index 0.5'],
    [{ ...csr, indptr: [0, 2] }, 'indptr of length 2, but its 2 rows need 3'],
    [{ ...csr, indptr: [1, 1, 2] }, 'indptr[0] = 1'],
    [{ ...csr, indptr: [0, 3, 2] }, 'indptr[2] = 2'],
    [{ ...csr, indptr: [0, 1, 1] }, 'indptr[2] = 1'],
    [{ ...csr, format: 'bsr' }, 'not "bsr"'],
    [{ ...csr, shape: [2] }, 'must be [rows, columns]'],
    [{ ...csr, values: [1, 2] }, 'both data and values'],
    [{ shape: [2, 2], data: [1], row: [-1], col: [0] }, 'row index -1'],
    [{ shape: [2, 2], data: [1], row: [0], col: [0, 1] }, '1 row indices but 2 column indices'],
    [{ shape: [2, 2], data: [1], row: [0] }, 'matrix.col must be an array'],
    [{ shape: [1, 1e12], data: [1], row: [0], col: [0] }, 'too big'],
    [{ rows: 1e6, columns: 1e6, get: () => 1 }, 'too big'],
  ];
  for (const [input, message] of faults) {
    it(`refuse bad input with "${message}"`, () => expect(() => read(input)).to.throw(InputError, message));
  }
});

describe('the design matrix', () => {
  const design = (options) =>
    withContext((context) => {
      const operator = context.operator({ use: 'design-matrix', ...options }, null);
      const { matrix, shifts, scales } = operator;
      const norms = new Float64Array(matrix.columns);
      matrix.squaredNorms(norms, Int32Array.from(norms.keys()));
      return {
        rows: rowsOf(operator),
        shifts: [...shifts],
        scales: [...scales],
        norms,
        matrix,
        entries: matrix.entries(),
      };
    });

  it('shifts and scales the kept rows of every form of a matrix', () => {
    const A = wholeNumbers(seededRandom(2), 11, 8);
    for (const rows of [undefined, [9, 0, 4, 4, 7, 2, 10]]) {
      const kept = rows ? A.subMatrixRow(rows) : A;
      for (const form of formsOf(A)) {
        for (const [intercept, standardize] of [
          [false, false],
          [true, false],
          [false, true],
          [true, true],
        ]) {
          const actual = design({ A: form, intercept, standardize, rows });
          const crowded = (j) => 2 * kept.getColumn(j).filter(Boolean).length > kept.rows;
          const shifts = kept
            .mean('column')
            .map((mean, j) => (intercept && (actual.matrix.storage === 'dense' || crowded(j)) ? mean : 0));
          const scales = kept
            .standardDeviation('column', { unbiased: false })
            .map((value) => (standardize && value) || 1);
          const expected = kept.clone().subRowVector(shifts).divRowVector(scales);
          if (intercept) expected.addColumn(Array(kept.rows).fill(1));
          expectNear(actual.rows.flat(), expected.to1DArray());
          expectNear(actual.shifts, shifts);
          expectNear(actual.scales, scales);
          expectNear(actual.norms, expected.pow(2).sum('column'));
        }
      }
    }
  });

  it('keeps a sparse matrix sparse', () =>
    expect(design({ A: coordinatesOf(Matrix.eye(50)), intercept: true, standardize: true }).entries).to.equal(
      100,
    ));

  it('tells constant columns from nearly constant ones, in any units', () => {
    for (const unit of [1e-200, 1, 1e200]) {
      const A = new Matrix([
        [0.3, 0, 1e9 - 1],
        [0.1 + 0.2, 0, 1e9 + 1],
        [0.3, 0, 1e9 - 1],
        [0.3, 0, 1e9 + 1],
      ]).mul(unit);
      for (const form of [A, coordinatesOf(A)]) {
        const [centred] = design({ A: form, intercept: true, standardize: true }).rows;
        expect(centred.slice(0, 2)).to.deep.equal([0, 0]);
        expect(centred[2]).to.be.closeTo(-1, 1e-6);
        expectNear(design({ A: form, standardize: true }).rows[0].slice(0, 2), [1, 0]);
      }
    }
  });

  it('reports a bad entry by its row in A, and refuses bad rows and complex data', () => {
    expect(() => design({ A: [[1], [2], [NaN]], rows: [2, 0], intercept: true })).to.throw(
      InputError,
      'A has NaN at row 2',
    );
    expect(() => design({ A: [[1], [2]], rows: [0, 2] })).to.throw(InputError, 'rows[1] is 2');
    expect(() => design({ A: [[1], [2]], rows: [] })).to.throw(InputError, 'rows is empty');
    expect(() => design({ A: { data: [1, 2], shape: [1, 1], complex: true } })).to.throw(
      InputError,
      'A is complex',
    );
  });
});
