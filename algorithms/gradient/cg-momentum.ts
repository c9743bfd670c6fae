import { pipe } from 'rxjs';
import { defineAlgorithm } from '../../core/algorithm.js';
import { z } from '../../core/schema.js';
import { builtIn } from '../../core/spec.js';
import { advance, backward, fixedStep, forward, searchStep, stepOption } from '../stages/gradient/descent.js';
import { extrapolate, redoOnAscent } from '../stages/gradient/inertia.js';
import { gradientState } from '../stages/gradient/state.js';
import { expectProven, momentumOption } from '../stages/momentum.js';

/**
 * Hu, Lou, Wang, Yan, Yang and Ye, "Accelerated Sparse Recovery via Gradient Descent with Nonlinear Conjugate
 * Gradient Momentum": y = x + β(x − x⁻) with β from the last two gradients, then x⁺ = prox_{δg}(y − δ∇f(y)).
 *
 * @example lasso(data, { algorithm: cgMomentum({ momentum: 'dai-yuan', guard: 'mapping' }) })
 */
export const cgMomentum = defineAlgorithm({
  name: 'cg-momentum',
  summary: 'Proximal gradient with the momentum of nonlinear conjugate gradients.',
  options: z.strictObject({
    step: stepOption,
    momentum: momentumOption('the rule for β; Fletcher-Reeves by default'),
    guard: z
      .enum(['restart', 'mapping', 'none'])
      .default('restart')
      .describe('redo a step that goes uphill, show the rule the gradient mapping, or neither'),
    direction: z
      .enum(['move', 'recursion'])
      .default('move')
      .describe("the rule's p: the last move over δ, or p ← −d + βp"),
  }),
  needs: { smooth: ['gradient'], regularizer: ['prox', 'value'] },
  state: gradientState,
  stages({ step, momentum = builtIn('fletcher-reeves'), guard, direction }, state) {
    expectProven(state.context, guard !== 'none', 'a guarded form');
    const descent = searchStep(state, step ?? fixedStep(state), pipe(forward(), backward()));
    return {
      inertia: extrapolate(state, momentum, {
        clamp: guard !== 'none',
        signal: guard === 'mapping' ? 'mapping' : 'gradient',
        direction,
      }),
      descent: guard === 'restart' ? redoOnAscent(descent) : descent,
      advance: advance(),
    };
  },
});
