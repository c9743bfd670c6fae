import { pipe } from 'rxjs';
import { defineAlgorithm } from '../../core/algorithm.js';
import { z } from '../../core/schema.js';
import { builtIn } from '../../core/spec.js';
import { advance, backward, forward, searchStep, stepOption } from '../stages/gradient/descent.js';
import { partan, reuseImage, searchSegment } from '../stages/gradient/orthant.js';
import { gradientState } from '../stages/gradient/state.js';

/**
 * Goldstein and Setzer, "High-Order Methods for Basis Pursuit": forward-backward with the step ‖r‖²/‖Ar‖²,
 * where r is the subgradient of least norm. It needs no ‖A‖.
 *
 * @example lasso(data, { algorithm: cgist0({ search: false }) })
 */
export const cgist0 = defineAlgorithm({
  name: 'cgist0',
  summary: 'Forward-backward with the exact step along the reduced gradient.',
  options: z.strictObject({
    step: stepOption,
    search: z
      .boolean()
      .default(true)
      .describe('the non-monotone line search, on which the proof of convergence rests'),
  }),
  needs: { smooth: ['gradient'], regularizer: ['elastic-net'] },
  state: gradientState,
  stages: ({ step = builtIn('cauchy', { safeguard: false }), search }, state) => ({
    descent: searchStep(state, step, pipe(forward(), backward())),
    image: reuseImage(state),
    search: search && searchSegment(state),
    advance: advance(),
  }),
});

/**
 * `cgist0`, with an extrapolation by parallel tangents while the signs stand still. On a settled support it is
 * conjugate gradients, and ends in about as many steps as there are non-zeros.
 *
 * @example lasso(data, { algorithm: 'cgist' })
 */
export const cgist = cgist0.derive(
  'cgist',
  (_, state) => ({ before: { advance: { partan: partan(state) } } }),
  {
    summary: 'Iterative shrinkage that becomes conjugate gradients once the support has settled.',
  },
);
