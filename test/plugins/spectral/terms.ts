import { expect } from 'chai';
import { Matrix } from 'ml-matrix';
import { spaceOf } from '../../../core/space.js';
import { distance, matrixOf, resident } from '../../kernels/decompositions/matrices.js';
import { withContext } from '../../support/context.js';

/** Lends a term, with `prox` on ml-matrix matrices. The rows of a complex one have their parts interleaved. */
export function withTerm(spec, [rows, columns], work, { complex = false, backend } = {}) {
  return withContext(
    (context) => {
      const term = context.term(spec, spaceOf([rows, columns], { complex }));
      const flat = (matrix) => resident(context, Matrix.checkMatrix(matrix));
      const prox = (matrix, step = 1) => {
        const x = flat(matrix);
        term.prox(x, x, step);
        return matrixOf(x, rows, x.length / rows);
      };
      return work({ term, prox, flat });
    },
    { backend },
  );
}

export const expectNear = (actual, expected, tolerance = 1e-12) =>
  expect(distance(actual, expected)).to.be.at.most(tolerance);

/** U·diag(values)·Vᴴ with interleaved parts, where U and V are columns of Fourier matrices. */
export function complexWith(rows, columns, values, twist = 0.7) {
  const matrix = new Matrix(rows, 2 * columns);
  return matrix.apply((i, part) => {
    const j = part >> 1;
    const wave = part % 2 ? Math.sin : Math.cos;
    const term = (value, k) =>
      value * wave(2 * Math.PI * k * (i / rows - j / columns) + twist * (i * i - j * j));
    matrix.set(
      i,
      part,
      values.reduce((sum, value, k) => sum + term(value, k), 0) / Math.sqrt(rows * columns),
    );
  });
}
