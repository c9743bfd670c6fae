// Our matrices are row-major, so LAPACK sees each one's transpose. Native code checks no bounds: every size is checked here.
import type { Decompositions } from '../../../kernels/decompositions/decompositions.js';
import { assertHolds, DecompositionError, unitOf } from '../../../kernels/decompositions/inputs.js';
import { createProducts } from '../../../kernels/decompositions/products.js';
import { Scratch } from '../../../kernels/decompositions/scratch.js';
import type { Workspace } from '../../../kernels/workspace.js';
import type { Routines } from './routines.js';

const [ROW_MAJOR, AS_IS, TRANSPOSED, UPPER] = [101, 111, 112, 121];

export function nativeDecompositions(routines: Routines, workspace: Workspace): Decompositions {
  const [copy, extra, work] = [0, 1, 2].map(() => new Scratch(workspace));
  const builtIn = createProducts(workspace);
  let integers = new Int32Array();

  /** LAPACK overwrites its input, and may loop for ever on NaN, which `unitOf` refuses. */
  const checkedCopy = (a: Float64Array, rows: number, columns: number): Float64Array => {
    assertHolds('the matrix', a, rows, columns);
    unitOf(a, rows, columns);
    const matrix = copy.take(rows * columns);
    matrix.set(a.subarray(0, rows * columns));
    return matrix;
  };

  /** Asks a routine how much scratch it wants, and then runs it. */
  const withWork = (
    name: string,
    integerCount: number,
    call: (scratch: Float64Array, length: number) => number,
  ): void => {
    if (integers.length < integerCount) integers = new Int32Array(integerCount);
    call(work.take(1), -1);
    const length = Math.max(1, work.take(1)[0]);
    const info = call(work.take(length), length);
    if (info !== 0) throw new DecompositionError(`LAPACK's ${name} failed with info = ${info}`);
  };

  return {
    multiply(out, a, b, shape) {
      const { rows, columns, inner, transposeA, transposeB, alpha = 1, beta = 0 } = shape;
      if (rows * columns * inner === 0) return builtIn.multiply(out, a, b, shape);
      assertHolds('the left factor', a, rows, inner);
      assertHolds('the right factor', b, inner, columns);
      assertHolds('the product', out, rows, columns);
      const [left, right] = [transposeA, transposeB].map((transposed) => (transposed ? TRANSPOSED : AS_IS));
      routines.gemm(
        ROW_MAJOR,
        left,
        right,
        rows,
        columns,
        inner,
        alpha,
        a,
        transposeA ? rows : inner,
        b,
        transposeB ? inner : columns,
        beta,
        out,
        columns,
      );
    },

    gram(out, a, rows, columns, of) {
      if (rows * columns === 0) return builtIn.gram(out, a, rows, columns, of);
      const [size, inner] = of === 'columns' ? [columns, rows] : [rows, columns];
      assertHolds('the matrix', a, rows, columns);
      assertHolds('the product', out, size, size);
      routines.syrk(
        ROW_MAJOR,
        UPPER,
        of === 'columns' ? TRANSPOSED : AS_IS,
        size,
        inner,
        1,
        a,
        columns,
        0,
        out,
        size,
      );
      for (let i = 1; i < size; i++) for (let j = 0; j < i; j++) out[i * size + j] = out[j * size + i];
    },

    qr(q, r, a, rows, columns) {
      const k = Math.min(rows, columns);
      assertHolds('Q', q, rows, k);
      assertHolds('R', r, k, columns);
      const matrix = checkedCopy(a, rows, columns);
      if (k === 0) return;
      const reflectors = extra.take(k);
      withWork('dgelqf', 0, (scratch, length) =>
        routines.gelqf(columns, rows, matrix, columns, reflectors, scratch, length),
      );
      r.set(matrix.subarray(0, k * columns));
      for (let i = 1; i < k; i++) r.fill(0, i * columns, i * columns + i);
      withWork('dorglq', 0, (scratch, length) =>
        routines.orglq(k, rows, k, matrix, columns, reflectors, scratch, length),
      );
      for (let i = 0; i < rows; i++) q.set(matrix.subarray(i * columns, i * columns + k), i * k);
    },

    eigen(values, vectors, a, n, wanted) {
      assertHolds('the values', values, n, 1);
      assertHolds('the vectors', vectors, n, n);
      const matrix = checkedCopy(a, n, n);
      const count = 3 + 5 * n;
      if (n > 0)
        withWork('dsyevd', count, (scratch, length) =>
          routines.syevd(vectors ? 'V' : 'N', 'L', n, matrix, n, values, scratch, length, integers, count),
        );
      values.subarray(0, n).reverse();
      const needed = wanted?.(values.subarray(0, n)) ?? n;
      for (let i = 0; i < needed; i++) vectors?.set(matrix.subarray((n - 1 - i) * n, (n - i) * n), i * n);
    },

    svd(values, vectors, a, rows, columns, wanted) {
      const k = Math.min(rows, columns);
      assertHolds('the values', values, k, 1);
      assertHolds('the left vectors', vectors?.left, k, rows);
      assertHolds('the right vectors', vectors?.right, k, columns);
      const matrix = checkedCopy(a, rows, columns);
      const left = extra.take(vectors ? k * rows : 1);
      if (k > 0) {
        withWork('dgesdd', 8 * k, (scratch, length) =>
          routines.gesdd(
            vectors ? 'S' : 'N',
            columns,
            rows,
            matrix,
            columns,
            values,
            vectors?.right ?? left,
            columns,
            left,
            k,
            scratch,
            length,
            integers,
          ),
        );
      }
      const needed = wanted?.(values.subarray(0, k)) ?? k;
      if (vectors)
        for (let p = 0; p < rows; p++)
          for (let i = 0; i < needed; i++) vectors.left[i * rows + p] = left[p * k + i];
    },
  };
}
