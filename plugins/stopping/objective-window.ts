import { defineStoppingRule } from '../../core/define.js';
import { ObjectiveWindow } from '../../core/objective-window.js';
import { z } from '../../core/schema.js';

/**
 * Stops once |F − F̄| < tolerance·F̄, where F̄ is the mean of the last `window` objectives. A smoothing method
 * is judged by its smoothed objective, from when its smoothing is final.
 *
 * @example basisPursuit(data, { algorithm: nesta({ smoothing: 0.02 }), stop: objectiveWindow({ tolerance: 1e-7 }) })
 */
export const objectiveWindow = defineStoppingRule({
  name: 'objective-window',
  summary: 'Stops when the objective has settled near its recent mean.',
  options: z.strictObject({
    tolerance: z.number().nonnegative().default(1e-7).describe('the largest relative change'),
    window: z.int().positive().default(10).describe('how many objectives are averaged'),
  }),
  create({ tolerance, window }, context) {
    const recent = new ObjectiveWindow(context, window);
    return {
      done(progress) {
        const objective = progress.smoothedObjective() ?? progress.objective();
        if (Number.isFinite(objective)) return recent.push(objective) < tolerance;
        recent.clear();
        return false;
      },
    };
  },
});
