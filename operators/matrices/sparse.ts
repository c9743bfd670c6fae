import type { SparseMatrix } from '../../core/contracts/arrays.js';
import { defineOperator } from '../../core/define.js';
import { z } from '../../core/schema.js';
import { loadSparse } from '../../kernels/matrix/load-sparse.js';
import { matrixOperator } from './matrix-operator.js';
import { readSparse } from './read-sparse.js';

/**
 * x ↦ Ax for a sparse matrix A in SciPy's CSR, CSC or COO layout. Entries may come in any order, and those
 * at one position are summed. `format` may be left out unless the matrix is square and compressed, and
 * `data` may be called `values`.
 *
 * @example sparse({ matrix: { format: 'coo', shape: [2, 3], row: [0, 1], col: [2, 0], data: [5, -1] } })
 */
export const sparse = defineOperator({
  name: 'sparse',
  summary: 'A sparse matrix (CSR, CSC or COO), real or complex',
  options: z.strictObject({
    matrix: z
      .custom<SparseMatrix>((value) => Object(value) === value, 'expected a sparse matrix')
      .meta({ input: 'matrix' })
      .describe('{ format, shape, data } with indices and indptr, or with row and col'),
  }),
  create: ({ matrix }, context) =>
    matrixOperator(context, 'the matrix', () =>
      readSparse(matrix, 'matrix', context).map((part) => loadSparse(context.workspace, part)),
    ),
});
