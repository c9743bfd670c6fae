import { defineStoppingRule } from '../../core/define.js';
import { z } from '../../core/schema.js';

/**
 * Stops once the algorithm's relative residual and the constraint's are both small.
 *
 * @example minimize(problem, { stop: primalDualResidual({ tolerance: 1e-4, feasibility: 1e-8 }) })
 */
export const primalDualResidual = defineStoppingRule({
  name: 'primal-dual-residual',
  summary: 'Stops on small relative residuals of optimality and feasibility.',
  options: z.strictObject({
    tolerance: z.number().nonnegative().default(1e-6).describe('the largest residual of optimality'),
    feasibility: z
      .number()
      .nonnegative()
      .optional()
      .describe('the largest violation; `tolerance` by default'),
  }),
  create: ({ tolerance, feasibility = tolerance }) => ({
    done(progress) {
      const residuals = progress.residuals();
      return residuals.optimality <= tolerance && residuals.feasibility <= feasibility;
    },
  }),
});
