import { definePenaltyRule } from '../../core/define.js';
import { z } from '../../core/schema.js';

/**
 * β ← factor·β every so many iterations, a limited number of times, so that convergence carries over.
 *
 * @example admm({ penalty: geometric({ initial: 0.01, factor: 1.25, times: 40 }) })
 */
export const geometric = definePenaltyRule({
  name: 'geometric',
  summary: 'A penalty that grows by a constant factor.',
  options: z.strictObject({
    initial: z.number().positive().optional().describe("the first penalty; from the data's scale by default"),
    factor: z.number().positive().default(1.25).describe('the factor of each change'),
    every: z.int().positive().default(1).describe('the iterations between changes'),
    times: z.int().nonnegative().default(30).describe('the number of changes'),
    balance: z
      .number()
      .nonnegative()
      .optional()
      .describe('grow only while the primal residual is above this fraction of the dual one'),
  }),
  create({ initial, factor, every, times, balance = 0 }, context) {
    const made = context.slots({ changes: 0 });
    return {
      initial: (suggest) => initial ?? suggest(),
      update({ iteration, penalty, primalResidual, dualResidual }) {
        if ((iteration + 1) % every !== 0 || made.changes >= times || primalResidual < balance * dualResidual)
          return penalty;
        made.changes++;
        return factor * penalty;
      },
    };
  },
});
