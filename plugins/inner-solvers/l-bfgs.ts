import type { InnerProblem, InnerSolver } from '../../core/contracts/solvers.js';
import { defineInnerSolver } from '../../core/define.js';
import { PluginError } from '../../core/errors.js';
import { z } from '../../core/schema.js';
import { SecantMemory } from './secant-memory.js';

const SUFFICIENT_DECREASE = 1e-4;
const MOST_TRIALS = 60;
/** Values that agree to this share say nothing reliable about a decrease. */
const VALUE_NOISE = 1e-11;

/**
 * Limited-memory BFGS: x⁺ = x + t·d with d = −Hg, and t cut from 1 until f(x⁺) ≤ f(x) + 10⁻⁴·t⟨g, d⟩.
 * Near the solution, where rounding hides the decrease, slopes decide instead. Each start clears the memory.
 *
 * @example lBfgs({ memory: 5 })
 */
export const lBfgs = defineInnerSolver({
  name: 'l-bfgs',
  summary: 'Limited-memory BFGS with backtracking',
  options: z.strictObject({
    memory: z.int().positive().default(10).describe('the number of past steps to learn from'),
  }),
  create(options, context, problem): InnerSolver {
    const { value: valueAt, space } = problem;
    if (!valueAt) {
      throw new PluginError(
        "The inner solver 'l-bfgs' needs a function's value, which a monotone equation lacks. Use 'gradient-descent'.",
      );
    }
    const { vector } = context;
    const memory = new SecantMemory(options.memory, space.size, context);
    const [direction, trial, trialGradient] = [0, 1, 2].map(() => context.allocate(space.size));
    let value = 0;

    /** Leaves an accepted point in `trial`, and says whether it found one. */
    const backtrack = (x: Float64Array, slope: number): boolean => {
      for (let attempt = 0, step = 1; attempt < MOST_TRIALS; attempt++) {
        vector.combine(trial, 1, x, step, direction);
        const trialValue = valueAt(trial);
        problem.gradient(trialGradient, trial);
        const trialSlope = vector.dot(trialGradient, direction);
        const rise = trialValue - value;
        // The trapezoid rule, exact on a quadratic, stands in for a rise that is lost in rounding.
        const meanSlope =
          Math.abs(rise) <= VALUE_NOISE * Math.abs(value) ? (slope + trialSlope) / 2 : rise / step;
        // By convexity the mean slope is at most the last one, however noisy the values are.
        if (Math.min(meanSlope, trialSlope) <= SUFFICIENT_DECREASE * slope) {
          value = trialValue;
          return true;
        }
        step *= Math.min(Math.max(slope / (slope - trialSlope) || 0, 0.1), 0.5);
      }
      return false;
    };

    return {
      start(x, gradient) {
        value = valueAt(x);
        problem.gradient(gradient, x);
        memory.clear(firstStep(problem));
      },
      advance(x, gradient) {
        memory.direction(direction, gradient);
        const slope = vector.dot(gradient, direction);
        if (!(slope < 0 && backtrack(x, slope))) return memory.clear();
        memory.record(x, trial, gradient, trialGradient);
        x.set(trial);
        gradient.set(trialGradient);
      },
    };
  },
});

/** A step that is safe if the largest curvature is known, and otherwise too long, which backtracking cures. */
function firstStep(problem: InnerProblem): number {
  const { smallest, largest } = problem.curvature();
  return 1 / ((largest < Infinity ? (smallest + largest) / 2 : smallest) || 1);
}
