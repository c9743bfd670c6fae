import type { Context } from '../../core/contracts/context.js';
import { defineLinearSolver } from '../../core/define.js';
import { iterativeOptions, iterativeSolver, type CurrentMatrix, type Recurrence } from './iterative.js';

/**
 * The method of parallel tangents, as in Goldstein and Setzer, "High-Order Methods for Basis Pursuit": an
 * exact gradient step to (x̄, r̄), then x⁺ = (x̄ − βx⁻)/(1 − β) with β = ⟨r̄, r⁻⟩/‖r⁻‖². In exact arithmetic
 * its iterates are those of conjugate gradients.
 *
 * @example partan({ tolerance: 1e-10 })
 */
export const partan = defineLinearSolver({
  name: 'partan',
  summary: 'Exact gradient steps with parallel-tangent extrapolation',
  options: iterativeOptions,
  create: (options, context, system) =>
    iterativeSolver(options, context, system, (matrix) =>
      parallelTangents(matrix, system.space.size, context),
    ),
});

function parallelTangents(
  { multiply }: CurrentMatrix,
  size: number,
  { allocate, vector }: Context,
): Recurrence {
  // The last moves x − x⁻ and r − r⁻ are carried, since differences of iterates lose digits near the solution.
  const [product, move, change] = [0, 1, 2].map(() => allocate(size));
  let previousSquares = 0;
  return {
    start() {
      previousSquares = 0;
      move.fill(0);
      change.fill(0);
    },
    advance(x, gradient) {
      multiply(product, gradient);
      const squares = vector.dot(gradient, gradient);
      const curvature = vector.dot(gradient, product);
      if (curvature <= 0) return false;
      const step = squares / curvature;
      // ⟨r̄, r⁻⟩ with r̄ = r − step·Mr and r⁻ = r − change; ⟨r̄, r⟩ = 0 by the choice of step.
      const overlap = step * vector.dot(product, change) - vector.dot(gradient, change);
      const beta = overlap < previousSquares && previousSquares > 0 ? overlap / previousSquares : 0;
      vector.combine(move, beta / (1 - beta), move, -step / (1 - beta), gradient);
      vector.combine(change, beta / (1 - beta), change, -step / (1 - beta), product);
      vector.combine(x, 1, x, 1, move);
      vector.combine(gradient, 1, gradient, 1, change);
      previousSquares = squares;
      return true;
    },
  };
}
