import { defineAlgorithm } from '../../core/algorithm.js';
import { unsuitable } from '../../core/needs.js';
import { z } from '../../core/schema.js';
import { builtIn } from '../../core/spec.js';
import { partitionOption } from '../forms/partition.js';
import { penaltyOption } from '../stages/balance.js';
import {
  earlierPoint,
  inertialCentre,
  sweepWithForesight,
  type Foresight,
} from '../stages/blocks/look-ahead.js';
import { adaptPenalty, ascendResidual, sumResidual } from '../stages/blocks/multiplier.js';
import { squaredNorms, triangleNorm } from '../stages/blocks/norms.js';
import { blockState, type BlockState } from '../stages/blocks/state.js';
import { blockSolvers, forEachBlock, perBlockOption, predict } from '../stages/blocks/sweep.js';
import { expectProven } from '../stages/momentum.js';

const options = z.strictObject({
  variant: z
    .enum([
      'explicit',
      'implicit',
      'implicit-inertial',
      'explicit-self-extrapolated',
      'implicit-coupled',
      'explicit-coupled',
      'hybrid',
    ])
    .default('explicit')
    .describe('explicit blocks are linearized, and implicit ones solved exactly'),
  theta: z
    .number()
    .optional()
    .describe('θ: 0.2 for the inertial variant and 0.5 for the coupled ones by default'),
  exact: z
    .array(z.boolean())
    .optional()
    .describe('for the hybrid: which blocks are solved exactly; by default those with orthogonal columns'),
  steps: perBlockOption('α; 0.99 of its proven bound by default'),
  penalty: penaltyOption(),
  partition: partitionOption('unknowns'),
});

interface Plan extends Foresight {
  /** The inertia of the damping's centre. */
  readonly centre: number;
  readonly exact: boolean[];
  /** For each block, 1/α must exceed this. */
  readonly stiffness: () => number[];
}

function planOf({ variant, theta: given, exact: chosen }: z.output<typeof options>, state: BlockState): Plan {
  if (given !== undefined && !/coupled|inertial/.test(variant))
    throw state.context.invalid(`theta is for the inertial and the coupled variants, not for '${variant}'.`);
  if (chosen && variant !== 'hybrid')
    throw state.context.invalid(`exact is for the variant 'hybrid', not for '${variant}'.`);
  const coupling = variant.endsWith('coupled') ? (given ?? 0.5) : 0;
  const centre = variant === 'implicit-inertial' ? (given ?? 0.2) : 0;
  const own = variant === 'explicit-self-extrapolated' ? 1 : 0;
  const orthogonal = state.blocks.map(({ operator }) => operator.properties?.orthogonalColumns !== undefined);
  const exact = forEachBlock(
    state,
    'exact',
    variant === 'hybrid' ? (chosen ?? orthogonal) : variant.startsWith('implicit'),
  );
  expectProven(state.context, centre >= 0 && centre < 1 / 3, 'θ from 0 to below 1/3');
  const stiffness = (): number[] => {
    if (own) return forEachBlock(state, 'steps', 2 * triangleNorm(state, 1, 1, 0));
    const across =
      2 * Math.abs(1 + coupling) * triangleNorm(state, 1, 0, 0) +
      (coupling === 0 ? 0 : Math.abs(coupling) * triangleNorm(state, 1, 0, 1));
    return squaredNorms(state).map((square, i) =>
      exact[i] ? across / Math.max(1 - 3 * centre, 0.01) || 1e-3 * square : square + across,
    );
  };
  return { back: coupling, ahead: 1 + coupling, own, centre, exact, stiffness };
}

/**
 * Li, Xu and Zhang, "Two-step fixed-point proximity algorithms for multi-block separable convex problems": a
 * Gauss-Seidel sweep in which the blocks still to come are seen at 2x − x⁻. It converges for any number of blocks.
 *
 * @example basisPursuit({ A, b }, { algorithm: twoStepFixedPoint({ variant: 'explicit-coupled', partition: 3 }) })
 */
export const twoStepFixedPoint = defineAlgorithm({
  name: 'two-step-fixed-point',
  summary: 'A Gauss-Seidel sweep that extrapolates the blocks to come, for any number of blocks.',
  options,
  state: blockState(1),
  stages(given, state) {
    const { context, communicator } = state;
    if (communicator.size > 1) throw unsuitable(context, 'all blocks on one worker');
    const plan = planOf(given, state);
    const bounds = plan.stiffness();
    const steps = forEachBlock(state, 'steps', given.steps ?? bounds.map((bound) => 0.99 / bound));
    expectProven(
      context,
      steps.every((step, i) => step * bounds[i] < 1.003),
      `steps below ${bounds.map((bound) => (1 / bound).toPrecision(3)).join(', ')}`,
    );
    const solvers = blockSolvers(state, undefined, (i) =>
      plan.exact[i] ? builtIn('exact') : builtIn('linearized', { step: steps[i] }),
    );
    const earlier = earlierPoint(state);
    const centre = inertialCentre(state, earlier.slots, plan.centre);
    return {
      remember: earlier.keep,
      predict: predict(),
      sweep: sweepWithForesight(state, solvers, earlier.slots, plan, (step, i) => {
        if (plan.exact[i]) step.damping = step.penalty / steps[i];
        centre(step, i);
      }),
      residual: sumResidual(),
      dual: ascendResidual(),
      penalty: adaptPenalty(state),
    };
  },
});
