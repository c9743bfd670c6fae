import { defineBlockSolver } from '../../core/define.js';
import { z } from '../../core/schema.js';
import { builtIn } from '../../core/spec.js';
import { columnScale, solveByProx } from './by-prox.js';

/**
 * Replaces β‖A(u − x)‖² by (β/τ)‖u − x‖², so that the step is u = prox_{(τ/β)f}(x − (τ/β)A*pull).
 *
 * @example admm({ solver: linearizedStep({ factor: 0.5 }) })
 */
export const linearizedStep = defineBlockSolver({
  name: 'linearized',
  summary: 'One prox, with the penalty linearized at the last point.',
  options: z.strictObject({
    step: z.number().positive().optional().describe('τ itself'),
    factor: z
      .number()
      .positive()
      .optional()
      .describe('τ‖A‖²; 0.99 by default, or 1 where A*A is a multiple of I'),
  }),
  create({ step, factor }, context, block) {
    if (!block.fn.prox && block.fn.gradient)
      return context.plugin('block-solver', builtIn('gradient'), block);
    const known = columnScale(block, context);
    const squaredNorm = (): number => known ?? context.norm(block.operator) ** 2;
    const scale =
      step === undefined ? squaredNorm() / (factor ?? (known === undefined ? 0.99 : 1)) : 1 / step;
    const exact = scale === known;
    context.note('step', 1 / scale);
    return {
      ...solveByProx(block, scale, exact, context),
      proven: (_, dualFactor) => (exact ? dualFactor < 1.618 : squaredNorm() / scale + dualFactor < 2),
    };
  },
});
