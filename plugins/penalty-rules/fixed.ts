import { definePenaltyRule } from '../../core/define.js';
import { z } from '../../core/schema.js';

/**
 * One penalty throughout: `value`, or else `factor` times the one that the data's scale suggests.
 *
 * @example admm({ penalty: fixedPenalty({ factor: 10 }) })
 */
export const fixedPenalty = definePenaltyRule({
  name: 'fixed',
  summary: 'A constant penalty or dual step.',
  options: z.strictObject({
    value: z.number().positive().optional().describe('the penalty itself'),
    factor: z.number().positive().default(1).describe('multiplies the suggested penalty'),
  }),
  create: ({ value, factor }) => ({ initial: (suggest) => value ?? factor * suggest() }),
});
