import { pipe } from 'rxjs';
import { defineAlgorithm } from '../../core/algorithm.js';
import { z } from '../../core/schema.js';
import { advance, backward, fixedStep, forward, searchStep, stepOption } from '../stages/gradient/descent.js';
import { combineTwoSteps } from '../stages/gradient/safeguards.js';
import { gradientState } from '../stages/gradient/state.js';
import { expectProven } from '../stages/momentum.js';

/**
 * Bioucas-Dias and Figueiredo's two-step shrinkage: u⁺ = (1 − a)u⁻ + (a − b)u + b·G(u), with G the
 * forward-backward step, a = 1 + ((1 − √κ)/(1 + √κ))² and b = 2a/(1 + κ).
 *
 * @example lasso(data, { algorithm: twist({ conditioning: 1e-3 }) })
 */
export const twist = defineAlgorithm({
  name: 'twist',
  summary: 'Two-step iterative shrinkage, with a monotone guard.',
  options: z.strictObject({
    step: stepOption,
    conditioning: z
      .number()
      .gt(0)
      .max(1)
      .default(1e-3)
      .describe('κ: the smallest eigenvalue of A*A that matters, over the largest'),
    a: z.number().positive().optional().describe('in place of the one from κ'),
    b: z.number().positive().optional().describe('in place of the one from κ'),
    guard: z.boolean().default(true).describe('take the plain step where the objective would rise'),
  }),
  needs: { smooth: ['gradient'], regularizer: ['prox', 'value'] },
  state: gradientState,
  stages({ step, conditioning, guard, ...given }, state) {
    const root = Math.sqrt(conditioning);
    const { a = 1 + ((1 - root) / (1 + root)) ** 2, b = (2 * a) / (1 + conditioning) } = given;
    expectProven(state.context, guard || (a < 2 && b < 2 * a), 'a < 2 and b < 2a, or with the guard');
    return {
      combine: combineTwoSteps(state, a, b, guard),
      descent: searchStep(state, step ?? fixedStep(state), pipe(forward(), backward())),
      advance: advance(),
    };
  },
});
