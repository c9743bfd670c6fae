import { defineStepRule } from '../../core/define.js';
import { z } from '../../core/schema.js';
import { firstStep } from './first-step.js';

/** An exact step meets the test with equality, up to rounding. */
const ROUNDING = 1 + 1e-9;

/**
 * Shortens the step t until f(trial) ≤ f(base) + ⟨∇f, d⟩ + ‖d‖²/(2t), and lengthens it again where f has
 * room to spare. It needs no Lipschitz constant.
 *
 * @example fista({ step: backtracking({ grow: 1 }) })
 */
export const backtracking = defineStepRule({
  name: 'backtracking',
  summary: 'A line search on the quadratic bound, whose step can grow again.',
  options: z.strictObject({
    initial: z.number().positive().optional().describe('the first step; by default it is measured'),
    shrink: z.number().gt(0).lt(1).default(0.5).describe('the factor after a failed trial'),
    grow: z.number().min(1).default(1.25).describe('the factor after a trial with room to spare'),
  }),
  create({ initial, shrink, grow }, context, subject) {
    const last = context.slots({ curvature: 0 });
    return {
      propose(view) {
        if (view.step === 0) return initial ?? firstStep(view, subject);
        return last.curvature > 0 && grow * view.step * last.curvature <= 1 ? grow * view.step : view.step;
      },
      revise(view) {
        last.curvature = view.trialCurvature();
        if (view.step * last.curvature <= ROUNDING) return undefined;
        return Number.isFinite(last.curvature)
          ? Math.min(shrink * view.step, Math.max(1 / last.curvature, 1e-3 * view.step))
          : shrink * view.step;
      },
    };
  },
});
