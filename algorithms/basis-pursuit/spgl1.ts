import { pipe } from 'rxjs';
import { defineAlgorithm } from '../../core/algorithm.js';
import { z } from '../../core/schema.js';
import { builtIn } from '../../core/spec.js';
import { widen } from '../stages/control.js';
import { advance, backward, forward, searchStep, stepOption } from '../stages/gradient/descent.js';
import { paretoState, raiseRadius } from '../stages/gradient/pareto.js';

/**
 * Van den Berg and Friedlander, "Probing the Pareto Frontier for Basis Pursuit Solutions": spectral projected
 * gradient on min ‖Ax − b‖ subject to ‖x‖₁ ≤ τ, with Newton's method on τ.
 *
 * @example basisPursuit({ A, b, sigma: 0.1 }, { algorithm: 'spgl1' })
 */
export const spgl1 = defineAlgorithm({
  name: 'spgl1',
  summary: 'Root finding on the Pareto curve, with spectral projected gradient steps.',
  options: z.strictObject({ step: stepOption }),
  state: paretoState,
  stages: ({ step = builtIn('barzilai-borwein') }, state) => ({
    radius: raiseRadius(),
    descent: widen(searchStep(state, step, pipe(forward(), backward()))),
    advance: widen(advance()),
  }),
});
