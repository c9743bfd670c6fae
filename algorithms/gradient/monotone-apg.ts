import { pipe } from 'rxjs';
import { defineAlgorithm } from '../../core/algorithm.js';
import { z } from '../../core/schema.js';
import { advance, backward, fixedStep, forward, searchStep, stepOption } from '../stages/gradient/descent.js';
import { bestOfTwo } from '../stages/gradient/safeguards.js';
import { gradientState } from '../stages/gradient/state.js';

/**
 * Li and Lin, "Accelerated Proximal Gradient Methods for Nonconvex Programming": an accelerated and a plain
 * step in each iteration, of which the one with the lower objective is kept.
 *
 * @example sparseRecovery({ A, b, penalty: 'l1-minus-l2', lambda }, { algorithm: 'monotone-apg' })
 */
export const monotoneApg = defineAlgorithm({
  name: 'monotone-apg',
  summary: 'Accelerated proximal gradient whose objective never rises, for non-convex penalties too.',
  options: z.strictObject({ step: stepOption }),
  needs: { smooth: ['gradient'], regularizer: ['prox', 'value'] },
  state: gradientState,
  stages: ({ step }, state) => ({
    descent: bestOfTwo(state, searchStep(state, step ?? fixedStep(state, 0.99), pipe(forward(), backward()))),
    advance: advance(),
  }),
});
