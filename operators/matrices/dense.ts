import { defineOperator } from '../../core/define.js';
import { option, z } from '../../core/schema.js';
import { loadDense } from '../../kernels/matrix/load-dense.js';
import { matrixOperator } from './matrix-operator.js';
import { readDense } from './read-dense.js';

/**
 * x ↦ Ax for a dense matrix A, real or complex. A bare matrix in place of an operator means the same.
 *
 * @example dense({ matrix: { data: [1, 2, 3, 4, 5, 6], shape: [2, 3] } })
 */
export const dense = defineOperator({
  name: 'dense',
  summary: 'A dense matrix, real or complex',
  options: z.strictObject({
    matrix: option.array('matrix').describe('a list of rows, a Matrix, or { data, shape, order?, complex? }'),
  }),
  create: ({ matrix }, context) =>
    matrixOperator(context, 'the matrix', () =>
      readDense(matrix, 'matrix', context).map((part) => loadDense(context.workspace, part)),
    ),
});
