import { z } from '../../core/schema.js';
import { builtIn } from '../../core/spec.js';
import { stepOption } from '../stages/gradient/descent.js';
import { extrapolate, restartOnAscent } from '../stages/gradient/inertia.js';
import { momentumOption } from '../stages/momentum.js';
import { forwardBackward } from './forward-backward.js';

/**
 * Beck and Teboulle, "A Fast Iterative Shrinkage-Thresholding Algorithm for Linear Inverse Problems":
 * y = x + β(x − x⁻), x⁺ = prox_{t·g}(y − t∇f(y)), with adaptive restart.
 *
 * @example lasso(data, { algorithm: fista({ step: 'fixed', restart: false }) })
 */
export const fista = forwardBackward.derive(
  'fista',
  ({ momentum = builtIn('nesterov'), restart }, state) => ({
    replace: { inertia: extrapolate(state, momentum) },
    after: { descent: { restart: restart && restartOnAscent() } },
  }),
  {
    summary: 'Accelerated proximal gradient with adaptive restart.',
    options: z.strictObject({
      step: stepOption,
      momentum: momentumOption("a momentum rule or a constant; Nesterov's by default"),
      restart: z.boolean().default(true).describe('drop the momentum when it points uphill'),
    }),
    base: ({ step }) => ({ step }),
  },
);
