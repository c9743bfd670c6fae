import { defineBlockSolver } from '../../core/define.js';
import { demand } from '../../core/needs.js';
import { z } from '../../core/schema.js';
import { outerGradient } from './by-prox.js';

/**
 * One gradient step on the whole of a smooth block's step: u = x − α(∇f(x) + A*pull), projected on its set.
 *
 * @example generalizedAdmm({ solver: [null, gradientStep()] })
 */
export const gradientStep = defineBlockSolver({
  name: 'gradient',
  summary: 'One gradient step, for a smooth block.',
  options: z.strictObject({
    step: z.number().positive().optional().describe('α; 0.99/(L + β‖A‖²) by default'),
  }),
  create({ step: fixed }, context, block) {
    const { fn, set, operator } = block;
    const { vector } = context;
    demand(
      context,
      fn,
      "the block's function",
      fixed === undefined ? ['gradient', 'lipschitz'] : ['gradient'],
    );
    const lipschitz = fn.lipschitz?.() ?? 0;
    const squaredNorm = context.norm(operator) ** 2;
    const stiffness = (penalty: number): number =>
      fixed === undefined ? (lipschitz + penalty * squaredNorm) / 0.99 : 1 / fixed;
    const slope = context.allocate(operator.domain.size);
    return {
      exact: false,
      stiffness,
      proven: (penalty, dualFactor) =>
        stiffness(penalty) > lipschitz &&
        (penalty * squaredNorm) / (stiffness(penalty) - lipschitz) + dualFactor < 2,
      solve(out, step) {
        outerGradient(out, block, step, context);
        fn.gradient!(slope, step.x);
        vector.combine(out, 1, out, 1, slope);
        vector.combine(out, 1, step.x, -1 / (stiffness(step.penalty) + step.damping), out);
        return set?.prox?.(out, out, 1);
      },
    };
  },
});
