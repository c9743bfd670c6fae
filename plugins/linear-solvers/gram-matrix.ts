import type { Context } from '../../core/contracts/context.js';
import type { Operator } from '../../core/contracts/operator.js';
import type { ColumnMatrix } from '../../kernels/column-matrix.js';
import { countUp } from '../../kernels/matrix/scratch.js';
import { partProduct, type Part } from './system.js';

/** The matrix that is stored for an operator or, when `transposed`, for the operator whose adjoint it is. */
export function storedMatrix(operator: Operator): { matrix: ColumnMatrix; transposed: boolean } | undefined {
  const matrix = operator.matrix ?? operator.adjointOf?.matrix;
  return matrix && { matrix, transposed: !operator.matrix };
}

/** A part's matrix M in full, or AA* when `ofRows`. It is kept for later revisions and must not be changed. */
export function gramMatrix(
  { operator, symmetric = false }: Part,
  ofRows: boolean,
  context: Context,
): Float64Array {
  return context.keep(['gram', operator, symmetric, ofRows], (kept) => {
    const order = ofRows ? operator.range.size : operator.domain.size;
    const gram = kept.allocate(order * order);
    const stored = symmetric ? undefined : storedMatrix(operator);
    if (!stored) {
      const { domain, range, apply, adjoint } = operator;
      const factor = ofRows ? { domain: range, range: domain, apply: adjoint, adjoint: apply } : operator;
      const multiply = partProduct({ operator: factor, symmetric }, kept);
      const [unit, column] = [kept.allocate(order), kept.allocate(order)];
      for (let j = 0; j < order; j++) {
        unit.fill(0)[j] = 1;
        kept.uncounted(() => multiply(column, unit));
        gram.set(column, j * order);
      }
    } else if (ofRows === stored.transposed) {
      stored.matrix.gram(gram, countUp(kept.workspace.allocateIndices(order)));
    } else {
      stored.matrix.rowGram(gram);
    }
    return gram;
  });
}
