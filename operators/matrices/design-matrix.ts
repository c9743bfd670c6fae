import { isList, looksSparse } from '../../core/arrays.js';
import type { Numbers } from '../../core/contracts/arrays.js';
import type { Context } from '../../core/contracts/context.js';
import type { Operator, OperatorInput } from '../../core/contracts/operator.js';
import { defineOperator } from '../../core/define.js';
import { option, z } from '../../core/schema.js';
import { spaceOf } from '../../core/space.js';
import { isSpec } from '../../core/spec.js';
import type { DenseSource } from '../../kernels/matrix/dense-source.js';
import { loadDense } from '../../kernels/matrix/load-dense.js';
import { loadSparse } from '../../kernels/matrix/load-sparse.js';
import { shown } from '../../kernels/matrix/loading.js';
import type { SparseSource } from '../../kernels/matrix/sparse-source.js';
import { rescaleColumn } from './column-scaling.js';
import { matrixOperator } from './matrix-operator.js';
import { readDense } from './read-dense.js';
import { readSparse } from './read-sparse.js';
import { toDense } from './to-dense.js';

/** What `design-matrix` creates. `shifts` and `scales` have one entry for each column of A, and none for the ones. */
export interface DesignMatrix extends Operator {
  readonly shifts: Float64Array;
  readonly scales: Float64Array;
  /** The value that fills the intercept's column. */
  readonly level: number;
}

/**
 * The matrix of a regression: the columns (aⱼ − shiftⱼ)/scaleⱼ of A and, with an intercept, a last column
 * of ones.
 *
 * With an intercept, the shift is the column's mean and a constant column becomes zero; a sparse column
 * that is at most half full is not shifted, and so stays sparse. With `standardize`, the scale is the
 * population standard deviation, or the magnitude of a constant column that is kept.
 *
 * @example designMatrix({ A: [[1, 10], [3, 30]], intercept: true, standardize: true }) // [[-1, -1, 1], [1, 1, 1]]
 */
export const designMatrix = defineOperator({
  name: 'design-matrix',
  summary: "A regression's matrix: centred and scaled columns, and a column of ones",
  options: z.strictObject({
    A: option.operator().describe('the data, one row for each observation; an operator is first made dense'),
    intercept: z.boolean().default(false).describe('centres the columns and appends a column of ones'),
    standardize: z.boolean().default(false).describe('divides each column by its standard deviation'),
    mirror: z
      .boolean()
      .default(false)
      .describe(
        'also appends a column of −1, so that non-negative coefficients give an intercept of either sign',
      ),
    balance: z
      .boolean()
      .default(false)
      .describe(
        "fills the intercept's column with a power of 16 near the other columns' spread, and not with 1",
      ),
    rows: z
      .custom<Numbers>(isList, 'expected a list of row indices')
      .meta({ input: 'vector' })
      .optional()
      .describe('the rows of A to keep, counting from 0; all by default'),
  }),
  create({ A, intercept, standardize, mirror, balance, rows: keptRows }, context): DesignMatrix {
    const constants = intercept ? [1, ...(mirror ? [-1] : [])] : [];
    const source = readReal(A, constants.length, context);
    if (keptRows) checkRows(keptRows, source.rows, context);
    const shifts = context.allocate(source.columns);
    const scales = context.allocate(source.columns).fill(1);
    let widest = 0;
    const level = (): number => (balance && widest > 0 ? 16 ** Math.round(Math.log2(widest) / 4) : 1);
    const rescale = (entries: Float64Array, j: number): void => {
      const { shift, scale, spread } = rescaleColumn(entries, keptRows?.length ?? source.rows, {
        intercept,
        standardize,
      });
      shifts[j] = shift;
      scales[j] = scale;
      widest = Math.max(widest, spread);
    };
    const options = {
      keptRows,
      adjust: intercept || standardize ? rescale : undefined,
      constants,
      level,
    };
    const operator = matrixOperator(context, 'A', () => [
      'entry' in source
        ? loadDense(context.workspace, source, options)
        : loadSparse(context.workspace, source, { ...options, fillCrowded: intercept }),
    ]);
    return { ...operator, shifts, scales, level: level() };
  },
});

function readReal(A: OperatorInput, appended: number, context: Context): DenseSource | SparseSource {
  const refuseComplex = (complex: boolean): void => {
    if (complex)
      throw context.invalid(
        'A is complex, but an intercept, standardising and a choice of rows need a real one.',
      );
  };
  if (isSpec(A) || 'apply' in A) {
    const known = context.knownSpace;
    const operator = context.operator(
      A,
      known && appended > 0 ? spaceOf([known.size - appended]) : (known ?? null),
    );
    refuseComplex(operator.domain.complex || operator.range.complex);
    return readDense(
      context.uncounted(() => toDense(operator)),
      'A',
      context,
    )[0];
  }
  const parts = looksSparse(A) ? readSparse(A, 'A', context) : readDense(A, 'A', context);
  refuseComplex(parts.length > 1);
  return parts[0];
}

function checkRows(keptRows: Numbers, rows: number, context: Context): void {
  if (keptRows.length === 0) throw context.invalid('rows is empty. Keep at least one row.');
  for (let k = 0; k < keptRows.length; k++) {
    const row = keptRows[k];
    if (Number.isInteger(row) && row >= 0 && row < rows) continue;
    throw context.invalid(`rows[${k}] is ${shown(row)}, but A has the rows 0 to ${rows - 1}.`);
  }
}
