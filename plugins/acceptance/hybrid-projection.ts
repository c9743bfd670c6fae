import { defineAcceptanceRule } from '../../core/define.js';
import { z } from '../../core/schema.js';

export const sigmaOption = z.number().min(0).lt(1).default(0.9).describe('the relative error σ');

/**
 * Accepts when ‖y‖ ≤ σ·max(a, d), or with `test: 'sum'` when ‖y‖² ≤ σ²(a² + d²), which that implies. Here y is the
 * inner gradient, a the length of the step and d = c‖x − z‖.
 *
 * @example inexactInertialAdmm({ acceptance: hybridProjection({ sigma: 0.99 }) })
 */
export const hybridProjection = defineAcceptanceRule({
  name: 'hybrid-projection',
  summary: 'The relative-error test of the hybrid proximal projection method.',
  options: z.strictObject({
    sigma: sigmaOption,
    test: z.enum(['max', 'sum']).default('max').describe('how the two lengths are combined'),
  }),
  create: ({ sigma, test }) => ({
    accepts: ({ error, move, mismatch }) =>
      error <= sigma * (test === 'max' ? Math.max(move, mismatch) : Math.hypot(move, mismatch)),
  }),
});
