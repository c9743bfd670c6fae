import { pipe } from 'rxjs';
import { defineAlgorithm } from '../../core/algorithm.js';
import type { Stages } from '../../core/contracts/algorithm.js';
import { z } from '../../core/schema.js';
import { builtIn } from '../../core/spec.js';
import {
  advance,
  backward,
  fixedStep,
  forward,
  searchStep,
  stepOption,
  type Step,
} from '../stages/gradient/descent.js';
import { extrapolate, restartOnAscent } from '../stages/gradient/inertia.js';
import { gradientState, type GradientState } from '../stages/gradient/state.js';
import { linearizeConcave, surrogateOf, whenSolved, type Splitting } from '../stages/gradient/surrogate.js';
import { momentumOption, type Momentum } from '../stages/momentum.js';

const common = { needs: { smooth: ['gradient'], regularizer: ['prox'] }, state: gradientState } as const;

const loopOptions = z.strictObject({
  step: stepOption,
  accuracy: z
    .number()
    .positive()
    .default(0.01)
    .describe("a convex problem is solved until its residual is this fraction of the surrogate's error"),
});

interface Plan {
  readonly step?: Step;
  readonly splitting?: Splitting;
  readonly momentum?: Momentum;
  readonly restart?: boolean;
  /** Keeps each surrogate until it has been solved to this accuracy, and not for one step. */
  readonly accuracy?: number;
}

/** FISTA on a convex surrogate that is made anew as x moves. */
function surrogateStages(
  { step, splitting, momentum = builtIn('nesterov'), restart = true, accuracy }: Plan,
  state: GradientState,
): Stages<GradientState> {
  const surrogate = surrogateOf(state, splitting);
  return {
    linearize: linearizeConcave(
      state,
      surrogate,
      accuracy === undefined ? undefined : whenSolved(state, accuracy),
    ),
    inertia: extrapolate(state, momentum),
    descent: searchStep(state, step ?? fixedStep(state), pipe(forward(), backward(surrogate))),
    restart: restart && restartOnAscent(),
    advance: advance(),
  };
}

/**
 * The proximal difference-of-convex method with extrapolation, for g = Q − P: y = x + β(x − x⁻), then
 * x⁺ = prox_{αQ}(y − α(∇f(y) − ∇P(x))). See Prater-Bennette, Shen and Tripp, "The Proximity Operator of the
 * Log-Sum Penalty".
 *
 * @example sparseRecovery(data, { algorithm: pdcaE({ splitting: 'quadratic' }) })
 */
export const pdcaE = defineAlgorithm({
  name: 'pdca-e',
  summary: 'Proximal difference-of-convex steps with extrapolation.',
  options: z.strictObject({
    step: stepOption,
    splitting: z.enum(['l1', 'quadratic']).optional().describe('Q is an ℓ1 norm, or g plus a quadratic'),
    momentum: momentumOption("Nesterov's, begun afresh every 500 iterations, by default"),
    restart: z.boolean().default(true).describe('also drop the momentum when it points uphill'),
  }),
  ...common,
  stages: ({ momentum = builtIn('restart', { rule: builtIn('nesterov'), every: 500 }), ...plan }, state) =>
    surrogateStages({ ...plan, momentum }, state),
});

/**
 * The difference-of-convex algorithm: x⁺ = argmin f + Q − ⟨∇P(x), ·⟩. An iteration is one inner FISTA step.
 *
 * @example sparseRecovery({ A, b, penalty: 'l1-minus-l2', lambda }, { algorithm: 'dca' })
 */
export const dca = defineAlgorithm({
  name: 'dca',
  summary: 'Solves a sequence of convex problems, each with the concave part linearized.',
  options: loopOptions,
  ...common,
  stages: surrogateStages,
});

/**
 * Candès, Wakin and Boyd's reweighting: weighted lassos whose weights are the penalty's slopes at the last
 * answer, λ/(ε + |xⱼ|) for log-sum. An iteration is one inner FISTA step.
 *
 * @example sparseRecovery({ A, b, penalty: { use: 'log-sum', epsilon: 0.1 }, lambda }, { algorithm: 'reweighted-l1' })
 */
export const reweightedL1 = defineAlgorithm({
  name: 'reweighted-l1',
  summary: "Solves a sequence of weighted lassos, with weights from the penalty's slope.",
  options: loopOptions,
  ...common,
  stages: (plan, state) => surrogateStages({ ...plan, splitting: 'reweighted' }, state),
});
