import { pipe } from 'rxjs';
import { defineAlgorithm } from '../../core/algorithm.js';
import { z } from '../../core/schema.js';
import {
  advance,
  backward,
  defaultStep,
  forward,
  searchStep,
  stepOption,
} from '../stages/gradient/descent.js';
import { gradientVariants } from '../stages/gradient/inertia.js';
import { gradientState } from '../stages/gradient/state.js';

/**
 * The proximal gradient method (ISTA): x⁺ = prox_{t·g}(x − t∇f(x)).
 *
 * @example lasso(data, { algorithm: forwardBackward({ step: 'barzilai-borwein' }) })
 */
export const forwardBackward = defineAlgorithm({
  name: 'forward-backward',
  summary: 'The proximal gradient method (ISTA) for f(x) + g(x).',
  options: z.strictObject({ step: stepOption }),
  needs: { smooth: ['gradient'], regularizer: ['any-prox'] },
  state: gradientState,
  stages: ({ step }, state) => ({
    relaxation: undefined,
    inertia: undefined,
    descent: searchStep(state, step ?? defaultStep(state), pipe(forward(), backward())),
    advance: advance(),
  }),
  variants: gradientVariants,
});
