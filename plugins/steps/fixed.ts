import { defineStepRule } from '../../core/define.js';
import { demand } from '../../core/needs.js';
import { z } from '../../core/schema.js';

/**
 * The same step in every iteration: `step`, or else factor/L for the Lipschitz constant L of ∇f.
 *
 * @example forwardBackward({ step: fixed({ factor: 1.9 }) })
 */
export const fixed = defineStepRule({
  name: 'fixed',
  summary: 'A constant step, 1/L by default.',
  options: z.strictObject({
    step: z.number().positive().optional().describe('the step itself'),
    factor: z.number().positive().default(1).describe('the step times L'),
  }),
  create({ step, factor }, context, { smooth }) {
    if (step === undefined) demand(context, smooth, 'the smooth term', ['lipschitz']);
    const length = step ?? factor / (smooth.lipschitz!() || 1);
    if (smooth.lipschitz && length * smooth.lipschitz() >= 2) {
      context.warn(
        'outside-proven-range',
        `convergence is proven only for steps below 2/L = ${2 / smooth.lipschitz()}.`,
      );
    }
    context.note('step', length);
    return { propose: () => length };
  },
});
