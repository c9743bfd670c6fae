import type { Context } from '../../../core/contracts/context.js';
import { frameBounds } from '../../calculus/through-operator.js';
import { remainingRadius, type Constraint, type Correction } from './correction.js';

/** The closed form for orthogonal rows or columns, where AA* is a multiple of the identity on A's range. */
export function tightCorrection(constraint: Constraint, context: Context): Correction | undefined {
  const { operator, b } = constraint;
  const { vector, allocate } = context;
  const { rows, columns } = frameBounds(operator);
  const bound = rows ?? columns;
  if (!bound) return undefined;
  const target = rows ? b : allocate(b.length);
  if (!rows) {
    const best = allocate(operator.domain.size);
    context.uncounted(() => {
      operator.adjoint(best, b);
      operator.apply(target, best);
    });
    vector.scale(target, 1 / bound, target);
  }
  return {
    method: 'closed form',
    target,
    radius: remainingRadius(constraint, target, context),
    solve(w, residual, radius) {
      const length = vector.norm(residual);
      vector.scale(w, (1 - radius / length) / bound, residual);
      return (length / radius - 1) / bound;
    },
  };
}
