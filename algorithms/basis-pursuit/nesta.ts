import { defineAlgorithm } from '../../core/algorithm.js';
import { z } from '../../core/schema.js';
import { lowerByPlan, lowerUntilCertified } from '../stages/smoothing/schedules.js';
import { SmoothingState } from '../stages/smoothing/state.js';
import { anchoredStep, mix, projectedStep, smoothedGradient } from '../stages/smoothing/steps.js';

/**
 * Becker, Bobin and Candès, "NESTA: A Fast and Accurate First-Order Method for Sparse Recovery": Nesterov's
 * method on the problem with each norm smoothed, projecting on ‖Ax − b‖ ≤ σ. The problem's terms give its forms:
 * ℓ1, analysis, total variation, their sums, and the penalised ones. Its output is not exactly sparse.
 *
 * @example basisPursuit({ A, b, sigma }, { algorithm: 'nesta' })
 */
export const nesta = defineAlgorithm({
  name: 'nesta',
  summary: "Nesterov's smoothing with continuation, for ℓ1, analysis and total-variation problems.",
  options: z.strictObject({
    smoothing: z
      .number()
      .positive()
      .optional()
      .describe('a final μ, in the units of x; by default μ falls until the run is certified'),
    stages: z.int().positive().default(4).describe('with a final μ: the number of continuation stages'),
    settling: z
      .number()
      .positive()
      .default(1e-7)
      .describe("with a final μ: the δ towards which the stages' stopping tests tighten"),
    transformDomain: z
      .boolean()
      .optional()
      .describe(
        'with a final μ and orthogonal rows: two products an iteration and not four; the default there',
      ),
  }),
  needs: { smooth: ['gradient', 'value', 'lipschitz'], regularizer: ['prox'], composite: ['prox'] },
  state: (context, setting, { smoothing, transformDomain = true }) =>
    new SmoothingState(context, setting, smoothing !== undefined && transformDomain),
  stages: ({ smoothing, stages, settling }, state) => ({
    gradient: smoothedGradient(state),
    descent: projectedStep(),
    anchor: anchoredStep(),
    mix: mix(),
    continuation:
      smoothing === undefined
        ? lowerUntilCertified(state)
        : lowerByPlan(state, { smoothing, stages, settling }),
  }),
});
