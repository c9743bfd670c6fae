import { defineAcceptanceRule } from '../../core/define.js';
import { z } from '../../core/schema.js';

/**
 * Accepts when ‖y‖ ≤ initial·rateᵏ in iteration k.
 *
 * @example inexactInertialAdmm({ acceptance: absoluteError({ initial: 1, rate: 0.97 }) })
 */
export const absoluteError = defineAcceptanceRule({
  name: 'absolute-error',
  summary: 'A geometric sequence of tolerances, for plain ADMM.',
  options: z.strictObject({
    initial: z.number().positive().optional().describe('the first tolerance; the first error by default'),
    rate: z.number().gt(0).lt(1).default(0.97).describe('the factor from one iteration to the next'),
  }),
  create({ initial, rate }, context) {
    const first = context.slots({ tolerance: initial ?? 0 });
    return {
      correction: 'none',
      accepts: ({ error, iteration }) => error <= (first.tolerance ||= error) * rate ** iteration,
    };
  },
});
