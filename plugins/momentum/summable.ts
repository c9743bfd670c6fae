import { defineMomentumRule } from '../../core/define.js';
import { z } from '../../core/schema.js';

/**
 * βₖ = min(cap, scale/(k²‖move‖²)), which makes Σ βₖ‖move‖² finite, as the theory of inertial methods asks.
 *
 * @example inertialAdmm({ inertia: summable({ cap: 0.05, scale: 1 }), relaxation: 1.5 })
 */
export const summable = defineMomentumRule({
  name: 'summable',
  summary: 'As much inertia as keeps the weighted moves summable.',
  options: z.strictObject({
    cap: z.number().min(0).lt(1).default(0.3).describe('the largest coefficient'),
    scale: z
      .number()
      .positive()
      .optional()
      .describe("in squared units of the move; the first move's by default"),
  }),
  create({ cap, scale }, context) {
    const unit = context.slots({ scale: scale ?? 0 });
    return {
      coefficient(view) {
        const squared = view.squaredMove();
        unit.scale ||= squared;
        return squared === 0 ? cap : Math.min(cap, unit.scale / ((view.iteration + 1) ** 2 * squared));
      },
    };
  },
});
