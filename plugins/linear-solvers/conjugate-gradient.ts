import { defineLinearSolver } from '../../core/define.js';
import { conjugateDirections } from './conjugate-directions.js';
import { iterativeOptions, iterativeSolver } from './iterative.js';

/**
 * Solves Mx = b by conjugate gradients until ‖Mx − b‖ ≤ tolerance·‖b‖, starting from the last solution.
 * It needs only products, and warns when it ends short of the tolerance.
 *
 * @example conjugateGradient({ tolerance: 1e-8, maxIterations: 50 })
 */
export const conjugateGradient = defineLinearSolver({
  name: 'conjugate-gradient',
  summary: 'Conjugate gradients, started from the last solution',
  options: iterativeOptions,
  create: (options, context, system) =>
    iterativeSolver(options, context, system, ({ multiply }) =>
      conjugateDirections(multiply, system.space.size, context),
    ),
});
