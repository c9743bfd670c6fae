import { definePenaltyRule } from '../../core/define.js';
import { z } from '../../core/schema.js';
import { thinningSchedule } from './schedule.js';

/**
 * Multiplies β by √(primal residual/dual residual), within [1/limit, limit], when one of those relative
 * residuals is more than `imbalance` times the other (Wohlberg, "ADMM Penalty Parameter Selection by
 * Residual Balancing").
 *
 * @example admm({ penalty: residualBalancing({ initial: 1 }) })
 */
export const residualBalancing = definePenaltyRule({
  name: 'residual-balancing',
  summary: 'Keeps the relative primal and dual residuals of one size.',
  options: z.strictObject({
    initial: z.number().positive().optional().describe("the first penalty; from the data's scale by default"),
    imbalance: z.number().min(1).default(3).describe('the ratio of the residuals that calls for a change'),
    limit: z.number().gt(1).default(5).describe('the largest factor of one change'),
    every: z.int().positive().default(5).describe('the fewest iterations between changes'),
  }),
  create({ initial, imbalance, limit, every }, context) {
    const isDue = thinningSchedule(context, every, 1.2);
    // Single residuals swing widely, so the ratio is a geometric mean since the last decision.
    const seen = context.slots({ logRatio: 0, count: 0 });
    return {
      initial: (suggest) => initial ?? suggest(),
      update({ iteration, penalty, primalResidual, dualResidual }) {
        if (Math.max(primalResidual, dualResidual) > 1e-13) {
          seen.logRatio += Math.log(Math.min(Math.max(primalResidual / dualResidual, 1e-3), 1e3));
          seen.count++;
        }
        if (!isDue(iteration) || seen.count === 0) return penalty;
        const ratio = Math.exp(seen.logRatio / seen.count);
        seen.logRatio = seen.count = 0;
        return ratio > imbalance || ratio < 1 / imbalance
          ? penalty * Math.min(Math.max(Math.sqrt(ratio), 1 / limit), limit)
          : penalty;
      },
    };
  },
});
