import { expect } from 'chai';
import { fingerprint } from '../../core/checkpoint/hash.js';
import { npyMatrix } from '../../hosts/mpi/index.js';
import { InputError, lasso } from '../../index.js';
import { writeNpy } from '../../io/index.js';
import { cuttable } from '../../problems/spread/cut.js';
import { inEmptyFolder, write } from '../cli/support.js';
import { regression } from '../core/support.js';

/** A .npy file of a list of rows. */
function npyOf(rows, { fortran = false, single = false } = {}) {
  const values = fortran ? rows[0].flatMap((_, j) => rows.map((row) => row[j])) : rows.flat();
  const fields = `'descr': '<f${single ? 4 : 8}', 'fortran_order': ${fortran ? 'True' : 'False'}`;
  const header = `{${fields}, 'shape': (${rows.length}, ${rows[0].length}), }`.padEnd(118);
  const body = (single ? Float32Array : Float64Array).from(values).buffer;
  return Buffer.concat([Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header}`, 'latin1'), Buffer.from(body)]);
}

describe('npyMatrix', () => {
  inEmptyFolder();
  const data = regression(70, 300);
  const A = data.A.map((row) => row.map(Math.fround));
  const solved = (matrix, more = {}) =>
    lasso({ ...data, A: matrix, ...more }, { maxIterations: 2 }).solveSync().x;

  for (const layout of [{}, { fortran: true }, { single: true }]) {
    it(`reads the whole matrix, and any columns or rows of it, from ${JSON.stringify(layout)}`, () => {
      write({ 'A.npy': npyOf(A, layout) });
      const file = npyMatrix('A.npy');
      const [columns, rows] = [cuttable(file).cut('columns', [7, 290]), cuttable(file).cut('rows', [3, 69])];
      const sliced = A.map((row) => row.slice(7, 290));
      expect([columns, rows].map(fingerprint)).to.deep.equal([sliced, A.slice(3, 69)].map(fingerprint));
      expect(solved(file, { intercept: true })).to.deep.equal(solved(A, { intercept: true }));
      expect(solved(columns)).to.deep.equal(solved(sliced));
      const b = data.b.slice(3, 69);
      expect(solved(rows, { b })).to.deep.equal(solved(A.slice(3, 69), { b }));
    });

    it(`reads only its own part, and names a bad entry by its place in the file, from ${JSON.stringify(layout)}`, () => {
      write({ 'A.npy': npyOf(A.with(5, A[5].with(200, NaN)), layout) });
      const { cut } = cuttable(npyMatrix('A.npy'));
      expect(solved(cut('columns', [0, 200]))).to.have.length(200);
      expect(() => solved(cut('columns', [200, 300]))).to.throw(
        InputError,
        'A.npy has NaN at row 5, column 200',
      );
    });
  }

  it('refuses a file that is missing, cut short or not a matrix', () => {
    write({ 'short.npy': npyOf(A).subarray(0, 1000), 'b.npy': writeNpy(Float64Array.of(1, 2)) });
    expect(() => npyMatrix('none.npy')).to.throw(InputError, /none.npy.*no such file/);
    expect(() => npyMatrix('short.npy')).to.throw(InputError, /short.npy.*needs 168000 bytes/);
    expect(() => npyMatrix('b.npy')).to.throw(InputError, /b.npy.*real matrix/);
  });
});
