import { multiplierSize } from '../../core/run/start.js';
import type { Progress } from '../../core/contracts/rules.js';
import { defineStoppingRule } from '../../core/define.js';
import { z } from '../../core/schema.js';

/**
 * Stops once ‖v⁺ − v‖ ≤ tolerance·max(‖v‖ + offset, floor), for v = x or the multiplier, and never while
 * that scale is 0. A resting x may be far from a solution, so papers' counts are its use, not trust.
 *
 * @example basisPursuit(data, { stop: relativeChange({ tolerance: 1e-5, feasibility: 1e-5 }) })
 */
export const relativeChange = defineStoppingRule({
  name: 'relative-change',
  summary: 'Stops when the iterate, or the multiplier, has nearly stopped moving.',
  options: z.strictObject({
    tolerance: z.number().nonnegative().default(1e-6).describe('the largest relative change'),
    of: z.enum(['x', 'multiplier']).default('x').describe('what is watched'),
    offset: z
      .number()
      .nonnegative()
      .default(0)
      .describe('added to the norm that the change is measured against'),
    floor: z.number().nonnegative().default(0).describe('the least value of that norm'),
    feasibility: z.number().nonnegative().optional().describe('also wait for this relative violation'),
  }),
  create({ tolerance, of, offset, floor, feasibility }, context, model) {
    const { vector } = context;
    const size = of === 'x' ? model.space.size : multiplierSize(model);
    if (size === 0) throw context.invalid('this problem has no multiplier to watch.');
    const { last } = context.slots({ last: context.allocate(size) });
    const watched = (progress: Progress): Float64Array =>
      of === 'x' ? progress.x() : (progress.multiplier() ?? last);
    return {
      begin: (progress) => last.set(watched(progress)),
      done(progress) {
        const now = watched(progress);
        const change = Math.sqrt(vector.squaredDistance(now, last));
        const scale = Math.max(vector.norm(last) + offset, floor);
        last.set(now);
        if (scale === 0 || change > tolerance * scale) return false;
        return feasibility === undefined || progress.residuals().feasibility <= feasibility;
      },
    };
  },
});
