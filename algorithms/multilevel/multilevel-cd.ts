import { defineAlgorithm } from '../../core/algorithm.js';
import { z } from '../../core/schema.js';
import { LevelState, sweepLevels } from './level-sweep.js';

/**
 * Cyclic coordinate descent on ½‖Ax − b‖² + Σ φⱼ(xⱼ) at O(N log N) a sweep (Goldstein and Jacobson, "Multilevel
 * Decompositions for Sparse Signal Recovery in an Orthogonal Basis"). A*A must be diagonal in the Fourier or
 * Hadamard basis, on lengths that are powers of two: sampled or weighted transforms, periodic convolution of
 * signals and images, over-complete sinusoids. There is no step to choose, and the objective never rises.
 *
 * @example lasso({ A: compose({ operators: [select({ mask }), 'fft'] }), b, lambda }, { algorithm: 'multilevel-cd' })
 */
export const multilevelCd = defineAlgorithm({
  name: 'multilevel-cd',
  summary:
    'Coordinate descent in O(N log N) a sweep, for a Fourier or Hadamard model and a separable penalty.',
  options: z.strictObject({}),
  needs: { smooth: ['gradient', 'quadratic'], regularizer: ['entry-prox'] },
  state: (context, setting) => new LevelState(context, setting),
  stages: (_, state) => ({ sweep: sweepLevels(state) }),
});
