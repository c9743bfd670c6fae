import type { Context } from '../../core/contracts/context.js';
import type { LinearSolver, LinearSystem } from '../../core/contracts/solvers.js';
import { partProduct, SMALL_SHIFT, splitSystem } from './system.js';

/**
 * The solver of a system that is a multiple of I, with at most one more part, whose operator has AA* = c·I:
 * (sI + wA*A)⁻¹ = (I − w/(s + wc)·A*A)/s. Nothing for any other system.
 */
export function closedForm(system: LinearSystem, context: Context): LinearSolver | undefined {
  const { vector } = context;
  const { general, totalShift } = splitSystem(system);
  const divide = (out: Float64Array, rhs: Float64Array, by: number): void =>
    vector.scale(out, by > 0 ? 1 / by : 0, rhs);
  if (general.length === 0)
    return { solve: (out, rhs, weights, shift) => divide(out, rhs, totalShift(weights, shift)) };

  const [part] = general;
  const rowScale = part.operator.properties?.orthogonalRows;
  if (general.length > 1 || part.symmetric || rowScale === undefined) return undefined;
  const multiply = partProduct(part, context);
  const [product, rest] = [context.allocate(system.space.size), context.allocate(system.space.size)];
  return {
    solve(out, rhs, weights, shift) {
      const [weight, total] = [weights[part.index], totalShift(weights, shift)];
      const largest = total + weight * rowScale;
      // With no shift above rounding, a consistent right side lies in the row space, where A*A is c·I.
      if (total <= Number.EPSILON * largest || total === largest) return divide(out, rhs, largest);
      multiply(product, rhs);
      if (total > SMALL_SHIFT * largest)
        return vector.combine(out, 1 / total, rhs, -weight / largest / total, product);
      // The part outside the row space is projected twice, lest 1/s magnify the rounding errors of the first time.
      vector.combine(rest, 1, rhs, -1 / rowScale, product);
      vector.combine(out, 1 / rowScale / largest, product, 1 / total, rest);
      multiply(product, rest);
      vector.combine(out, 1, out, -1 / rowScale / total, product);
    },
  };
}
