import type { Context } from '../../core/contracts/context.js';
import type { Operator } from '../../core/contracts/operator.js';

/** Calls `visit` with A*eᵢ, row i of the operator's real matrix, for each i. */
export function forEachRow(
  operator: Operator,
  context: Context,
  visit: (row: Float64Array, index: number) => void,
): void {
  const scratch = context.workspace.scope();
  const unit = scratch.allocate(operator.range.size);
  const row = scratch.allocate(operator.domain.size);
  context.uncounted(() => {
    for (let i = 0; i < unit.length; i++) {
      unit[i] = 1;
      operator.adjoint(row, unit);
      unit[i] = 0;
      visit(row, i);
    }
  });
  scratch.release();
}

/** Writes the operator's real matrix, row by row. */
export function writeOut(out: Float64Array, operator: Operator, context: Context): void {
  forEachRow(operator, context, (row, index) => out.set(row, index * row.length));
}
