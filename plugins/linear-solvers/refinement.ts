import type { Context } from '../../core/contracts/context.js';
import type { LinearSolver, LinearSystem } from '../../core/contracts/solvers.js';
import { systemProduct } from './system.js';

const MOST_REFINEMENTS = 10;

type Solve = LinearSolver['solve'];

/** Iterative refinement: corrects a rough solver's answer for as long as that halves the residual. */
export function refined(rough: Solve, system: LinearSystem, context: Context): Solve {
  const { vector } = context;
  const multiply = systemProduct(system, context);
  const [target, trial, residual] = [0, 1, 2].map(() => context.allocate(system.space.size));
  return (out, rhs, weights, shift) => {
    target.set(rhs);
    rough(trial, target, weights, shift);
    const floor = 4 * Number.EPSILON * vector.norm(target);
    for (let pass = 0, best = Infinity; pass <= MOST_REFINEMENTS; pass++) {
      multiply(residual, trial, weights, shift);
      vector.combine(residual, 1, target, -1, residual);
      const size = vector.norm(residual);
      if (pass === 0 || size < best) out.set(trial);
      if (!(size > floor && size < best / 2)) return;
      best = size;
      rough(residual, residual, weights, shift);
      vector.combine(trial, 1, out, 1, residual);
    }
  };
}
