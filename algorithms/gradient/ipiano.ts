import { pipe } from 'rxjs';
import { defineAlgorithm } from '../../core/algorithm.js';
import { z } from '../../core/schema.js';
import { builtIn } from '../../core/spec.js';
import { advance, backward, forward, searchStep } from '../stages/gradient/descent.js';
import { heavyBall } from '../stages/gradient/inertia.js';
import { gradientState } from '../stages/gradient/state.js';
import { linearizeConcave, surrogateOf } from '../stages/gradient/surrogate.js';
import { expectProven } from '../stages/momentum.js';

/**
 * Ochs, Chen, Brox and Pock's iPiano on g = Q − (ρ/2)‖·‖²: x⁺ = prox_{αQ}(x − α(∇f(x) − ρx) + β(x − x⁻)), with
 * α < 2(1 − β)/max(L − ρ, ρ).
 *
 * @example sparseRecovery(data, { algorithm: ipiano({ inertia: 0.5 }) })
 */
export const ipiano = defineAlgorithm({
  name: 'ipiano',
  summary: 'The proximal heavy ball, for convex and weakly convex penalties.',
  options: z.strictObject({
    inertia: z.number().min(0).lt(1).default(0.7).describe('β'),
    step: z.number().positive().optional().describe('α; 0.995 of its bound by default'),
  }),
  needs: { smooth: ['gradient', 'lipschitz'], regularizer: ['prox'] },
  state: gradientState,
  stages({ inertia, step }, state) {
    const surrogate = surrogateOf(state, 'quadratic');
    const bound =
      (2 * (1 - inertia)) /
      (Math.max(state.smooth.lipschitz!() - surrogate.curvature, surrogate.curvature) || 1);
    expectProven(state.context, (step ?? 0) < bound, `steps below ${bound}`);
    const rule = builtIn('fixed', { step: step ?? 0.995 * bound });
    return {
      linearize: linearizeConcave(state, surrogate),
      descent: searchStep(state, rule, pipe(forward(), heavyBall(inertia), backward(surrogate))),
      advance: advance(),
    };
  },
});
