import { defineAcceptanceRule } from '../../core/define.js';
import { z } from '../../core/schema.js';
import { sigmaOption } from './hybrid-projection.js';

/**
 * Eckstein and Yao's rule from primal Douglas-Rachford splitting: accepts when ‖y‖ ≤ σa, then takes an
 * extragradient step.
 *
 * @example inexactInertialAdmm({ acceptance: 'primal-dr' })
 */
export const primalDr = defineAcceptanceRule({
  name: 'primal-dr',
  summary: 'The relative-error test of primal Douglas-Rachford splitting.',
  options: z.strictObject({ sigma: sigmaOption }),
  create: ({ sigma }) => ({
    correction: 'extragradient',
    accepts: ({ error, move }) => error <= sigma * move,
  }),
});
