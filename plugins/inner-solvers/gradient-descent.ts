import type { InnerSolver } from '../../core/contracts/solvers.js';
import { defineInnerSolver } from '../../core/define.js';
import { z } from '../../core/schema.js';

/**
 * Fixed steps x⁺ = x − step·g. With curvature between μ and L, the default step is the one that contracts
 * fastest: 2/(μ + L) for a function, and μ/L² for a monotone equation.
 *
 * @example gradientDescent({ step: 0.2 })
 */
export const gradientDescent = defineInnerSolver({
  name: 'gradient-descent',
  summary: 'Fixed gradient steps; also solves monotone equations',
  options: z.strictObject({
    step: z.number().positive().optional().describe('the step; by default it follows from the curvature'),
  }),
  create(options, context, problem): InnerSolver {
    function defaultStep(): number {
      const { smallest, largest } = problem.curvature();
      if (!(smallest > 0 && largest < Infinity)) {
        throw context.invalid(
          `a default step needs positive, finite bounds on the curvature, but they are ${smallest} and ${largest}. Give a step.`,
        );
      }
      return problem.value ? 2 / (smallest + largest) : smallest / largest / largest;
    }

    let step = 0;
    return {
      start(x, gradient) {
        step = options.step ?? defaultStep();
        problem.gradient(gradient, x);
      },
      advance(x, gradient) {
        context.vector.combine(x, 1, x, -step, gradient);
        problem.gradient(gradient, x);
      },
    };
  },
});
