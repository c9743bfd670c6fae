import type { InnerSolver } from '../../core/contracts/solvers.js';
import { defineInnerSolver } from '../../core/define.js';
import { PluginError } from '../../core/errors.js';
import { z } from '../../core/schema.js';
import { conjugateDirections } from '../linear-solvers/conjugate-directions.js';

/**
 * Conjugate gradients on a quadratic, at one Hessian product a step: x⁺ = x + (‖g‖²/⟨d, Hd⟩)·d, and then
 * d⁺ = (‖g⁺‖²/‖g‖²)·d − g⁺.
 *
 * @example context.plugin('inner-solver', conjugateGradientSteps(), problem)
 */
export const conjugateGradientSteps = defineInnerSolver({
  name: 'conjugate-gradient',
  summary: 'Conjugate-gradient steps, for quadratic functions',
  options: z.strictObject({}),
  create(_options, context, problem): InnerSolver {
    if (!problem.hessianProduct) {
      throw new PluginError(
        "The inner solver 'conjugate-gradient' needs a quadratic function, and this one has no constant Hessian. Use 'l-bfgs' or 'gradient-descent'.",
      );
    }
    const recurrence = conjugateDirections(problem.hessianProduct, problem.space.size, context);
    return {
      start(x, gradient) {
        problem.gradient(gradient, x);
        recurrence.start(gradient);
      },
      advance: (x, gradient) => void recurrence.advance(x, gradient),
    };
  },
});
