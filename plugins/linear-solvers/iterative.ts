import type { Context } from '../../core/contracts/context.js';
import type { LinearSolver, LinearSystem } from '../../core/contracts/solvers.js';
import { z } from '../../core/schema.js';
import { systemProduct } from './system.js';

/** A residual this far above its best means that rounding has led the method into the null space. */
const RUNAWAY = 1e8;

/** A method that lowers ½⟨x, Mx⟩ − ⟨b, x⟩ step by step, keeping `gradient` = Mx − b. */
export interface Recurrence {
  start(gradient: Float64Array): void;
  /** False, with nothing changed, when there is no direction of positive curvature to follow. */
  advance(x: Float64Array, gradient: Float64Array): boolean;
}

/** The matrix of the solve in progress. */
export interface CurrentMatrix {
  weights: readonly number[];
  shift: number;
  readonly multiply: (out: Float64Array, x: Float64Array) => void;
}

export const iterativeOptions = z.strictObject({
  tolerance: z
    .number()
    .nonnegative()
    .lt(1)
    .default(1e-12)
    .describe('the residual to reach, relative to the right side'),
  maxIterations: z
    .int()
    .positive()
    .optional()
    .describe('the most steps of one solve; by default 1000 more than ten for each unknown'),
});

/** Runs a recurrence to the tolerance, from the last solution or from 0, whichever has the smaller residual. */
export function iterativeSolver(
  { tolerance, maxIterations }: z.output<typeof iterativeOptions>,
  context: Context,
  system: LinearSystem,
  method: (matrix: CurrentMatrix) => Recurrence,
): LinearSolver {
  const { vector, allocate } = context;
  const { size } = system.space;
  const mostSteps = maxIterations ?? 1000 + 10 * size;
  const product = systemProduct(system, context);
  const matrix: CurrentMatrix = {
    weights: [],
    shift: 0,
    multiply: (out, x) => product(out, x, matrix.weights, matrix.shift),
  };
  const recurrence = method(matrix);
  const state = context.slots({ solution: allocate(size) });
  const [gradient, best] = [allocate(size), allocate(size)];

  /** Returns the norm of the residual. */
  function iterate(x: Float64Array, goal: number): number {
    let residual = vector.norm(gradient);
    let smallest = Infinity;
    recurrence.start(gradient);
    for (let step = 0; step < mostSteps && residual > goal; step++) {
      if (residual < smallest) best.set(x);
      smallest = Math.min(smallest, residual);
      const advanced = recurrence.advance(x, gradient);
      residual = vector.norm(gradient);
      if (advanced && !(residual > RUNAWAY * smallest)) continue;
      x.set(best);
      return smallest;
    }
    return residual;
  }

  return {
    tolerance,
    solve(out, rhs, weights, shift) {
      const x = state.solution;
      const scale = vector.norm(rhs);
      matrix.weights = weights;
      matrix.shift = shift;
      matrix.multiply(gradient, x);
      vector.combine(gradient, 1, gradient, -1, rhs);
      if (!(vector.norm(gradient) < scale)) {
        x.fill(0);
        vector.scale(gradient, -1, rhs);
      }
      const goal = Math.max(tolerance, Number.EPSILON) * scale;
      const residual = iterate(x, goal);
      if (!Number.isFinite(residual)) return void out.fill(NaN);
      out.set(x);
      if (residual <= goal) return;
      context.warn(
        'inexact-linear-solve',
        `a solve ended at a relative residual of ${(residual / scale).toExponential(1)}, above the tolerance ${tolerance}. ` +
          "Raise maxIterations, or use 'cholesky'.",
      );
    },
  };
}
