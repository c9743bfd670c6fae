import { definePenaltyRule } from '../../core/define.js';
import { z } from '../../core/schema.js';
import { thinningSchedule } from './schedule.js';

const LARGEST_CHANGE = 5;

/**
 * Moves the dual step halfway, in the logarithm, to ‖Δy‖/‖Δ(Ax)‖ over the stretch since the last change,
 * which gives both variables equally far to go (Applegate et al., "Practical Large-Scale Linear Programming
 * using Primal-Dual Hybrid Gradient"). The primal step follows, so that their product stays.
 *
 * @example chambollePock({ step: 'adaptive-primal-dual' })
 */
export const adaptivePrimalDual = definePenaltyRule({
  name: 'adaptive-primal-dual',
  summary: 'Balances the primal and dual steps by how far each variable travels.',
  options: z.strictObject({
    initial: z
      .number()
      .positive()
      .optional()
      .describe("the first dual step; from the data's scale by default"),
    every: z.int().positive().default(10).describe('the fewest iterations between changes'),
  }),
  create({ initial, every }, context) {
    const isDue = thinningSchedule(context, every, 1.25);
    return {
      initial: (suggest) => initial ?? suggest(),
      update(view) {
        const { iteration, penalty, primalResidual, dualResidual } = view;
        if (!isDue(iteration) || Math.max(primalResidual, dualResidual) <= 1e-13) return penalty;
        const ratio = view.travelRatio() / penalty;
        // One variable has not moved at all, so the residuals must say which step is too short.
        const factor = Number.isNaN(ratio) ? (primalResidual > dualResidual ? 2 : 0.5) : Math.sqrt(ratio);
        return penalty * Math.min(Math.max(factor, 1 / LARGEST_CHANGE), LARGEST_CHANGE);
      },
    };
  },
});
