import { defineAlgorithm } from '../../core/algorithm.js';
import { unsuitable } from '../../core/needs.js';
import { z } from '../../core/schema.js';
import { builtIn } from '../../core/spec.js';
import { advance, searchStep, stepOption } from '../stages/gradient/descent.js';
import { conjugateDirection, moveAlongDirection } from '../stages/gradient/direction.js';
import { searchSegment } from '../stages/gradient/orthant.js';
import { gradientState } from '../stages/gradient/state.js';
import { momentumOption } from '../stages/momentum.js';

/**
 * p ← −∇f(x) + βp, x ← x + αp. With a fixed α and Fletcher-Reeves this is the FRGD of Hu et al., with a constant β
 * the heavy ball, and with the default exact α nonlinear conjugate gradients.
 *
 * @example minimize({ smooth }, { algorithm: momentumDescent({ step: 1e-3, momentum: 'dai-yuan' }) })
 */
export const momentumDescent = defineAlgorithm({
  name: 'momentum-descent',
  summary: 'Heavy ball and nonlinear conjugate gradients, for a smooth function alone.',
  options: z.strictObject({
    step: stepOption,
    momentum: momentumOption(
      'the rule for β; Polak-Ribière by default, or Fletcher-Reeves when a step is given',
    ),
    guard: z
      .boolean()
      .optional()
      .describe('restart an uphill direction and search the step; the default unless a step is given'),
  }),
  needs: { smooth: ['gradient'] },
  state(context, setting) {
    const state = gradientState(context, setting);
    if (state.regularizer.hessian?.weight !== 0)
      throw unsuitable(context, 'a smooth function alone, without a regularizer');
    return state;
  },
  stages: (
    {
      step,
      momentum = builtIn(step === undefined ? 'polak-ribiere' : 'fletcher-reeves'),
      guard = step === undefined,
    },
    state,
  ) => ({
    direction: conjugateDirection(state, momentum, guard),
    descent: searchStep(state, step ?? builtIn('cauchy', { safeguard: false }), moveAlongDirection()),
    search: guard && searchSegment(state, 0),
    advance: advance(),
  }),
});
