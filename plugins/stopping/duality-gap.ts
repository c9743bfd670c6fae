import { defineStoppingRule } from '../../core/define.js';
import { z } from '../../core/schema.js';

/**
 * Stops once gap ≤ tolerance·|objective|. It computes a bound in every iteration, unlike the default test.
 *
 * @example lasso(data, { stop: dualityGap({ tolerance: 1e-3, relative: false }) })
 */
export const dualityGap = defineStoppingRule({
  name: 'duality-gap',
  summary: 'Stops on a small duality gap.',
  options: z.strictObject({
    tolerance: z.number().nonnegative().default(1e-6).describe('the largest gap'),
    relative: z.boolean().default(true).describe('measure the gap against the objective'),
  }),
  create: ({ tolerance, relative }, context) => ({
    done(progress) {
      const gap = progress.gap();
      if (gap === undefined)
        context.warn(
          'no-gap',
          'no duality gap could be had in some iterations, so the rule could not fire in them.',
        );
      return gap !== undefined && gap <= tolerance * (relative ? Math.abs(progress.objective()) : 1);
    },
  }),
});
