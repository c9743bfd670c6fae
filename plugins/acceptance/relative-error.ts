import { defineAcceptanceRule } from '../../core/define.js';
import { z } from '../../core/schema.js';
import { sigmaOption } from './hybrid-projection.js';

/**
 * Eckstein and Yao's relative-error ADMM: accepts when (2/c)|⟨w − x, y⟩| + ‖y‖² ≤ σ‖x − z‖², where w ← w − cy after
 * each iteration. The test mixes units, so it suits data scaled to about 1.
 *
 * @example inexactInertialAdmm({ acceptance: 'relative-error', penalty: 1 })
 */
export const relativeError = defineAcceptanceRule({
  name: 'relative-error',
  summary: 'The relative-error test with an auxiliary sequence, for plain ADMM.',
  options: z.strictObject({ sigma: sigmaOption }),
  create({ sigma }, context) {
    const { vector } = context;
    const { auxiliary } = context.slots({ auxiliary: context.allocate(context.space.size) });
    return {
      correction: 'none',
      accepts: ({ x, gradient, error, mismatch, penalty }) =>
        (2 / penalty) * Math.abs(vector.dot(auxiliary, gradient) - vector.dot(x, gradient)) + error ** 2 <=
        sigma * (mismatch / penalty) ** 2,
      accepted: ({ gradient, penalty }) => vector.combine(auxiliary, 1, auxiliary, -penalty, gradient),
    };
  },
});
