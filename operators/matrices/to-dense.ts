import type { Operator } from '../../core/contracts/operator.js';
import { Workspace } from '../../kernels/workspace.js';

/**
 * The matrix of an operator on its flat arrays, in ordinary memory. It costs one product for each row or
 * for each column, whichever are fewer.
 */
export function toDense(operator: Operator): { data: Float64Array; shape: [number, number]; order: 'F' } {
  const [rows, columns] = [operator.range.size, operator.domain.size];
  // A plain workspace makes ordinary arrays, and refuses one that is too big for memory.
  const data = Workspace.open('plain').allocate(rows * columns);
  const unit = new Float64Array(Math.min(rows, columns));
  const row = new Float64Array(columns);
  for (let k = 0; k < unit.length; k++) {
    unit[k] = 1;
    if (columns <= rows) {
      operator.apply(data.subarray(k * rows, (k + 1) * rows), unit);
    } else {
      operator.adjoint(row, unit);
      for (let j = 0; j < columns; j++) data[j * rows + k] = row[j];
    }
    unit[k] = 0;
  }
  return { data, shape: [rows, columns], order: 'F' };
}
