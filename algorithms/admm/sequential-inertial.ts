// Xue, Yang, Ma and Dang, "Sequential inertial linear ADMM algorithm for nonconvex and nonsmooth multiblock problems
// with nonseparable structure": min Σ fᵢ(xᵢ) + c(x₁ … xₙ, y) subject to Σ Aᵢxᵢ + By = b, where y is the last block.
import { defineAlgorithm } from '../../core/algorithm.js';
import type { Setting, Stages } from '../../core/contracts/algorithm.js';
import type { Context } from '../../core/contracts/context.js';
import { z } from '../../core/schema.js';
import { builtIn } from '../../core/spec.js';
import { partitionOption } from '../forms/partition.js';
import { penaltyOption } from '../stages/balance.js';
import { couplingSlope, solveWithCoupling } from '../stages/blocks/coupling.js';
import { earlierPoint, inertialCentre } from '../stages/blocks/look-ahead.js';
import { adaptPenalty, adoptPull, sumResidual } from '../stages/blocks/multiplier.js';
import { squaredNorms } from '../stages/blocks/norms.js';
import { blockFormOf, BlockState, defaultPenaltyOf } from '../stages/blocks/state.js';
import { blockSolvers, predict, sweep } from '../stages/blocks/sweep.js';
import { expectProven } from '../stages/momentum.js';

/** The default damping's share of β‖Aⱼ‖², through which the inertia acts. */
const DAMPING_SHARE = 0.1;

const options = z.strictObject({
  penalty: penaltyOption(),
  inertia: z.number().default(0.3).describe("θ, the inertia of the damping's centre"),
  damping: z.number().nonnegative().optional().describe("τ; from each block's own constants by default"),
  lastDamping: z
    .number()
    .nonnegative()
    .optional()
    .describe(
      'τ for the last block; `damping` by default, and where that block is linearized, at least its Lipschitz constant',
    ),
  partition: partitionOption('unknowns'),
});

type Options = z.output<typeof options>;

function sequentialState(context: Context, setting: Setting, { penalty, partition }: Options): BlockState {
  const form = blockFormOf(context, setting, 1, partition);
  const last = form.blocks.length - 1;
  // The multiplier is the coupling's gradient in the last block, so the penalty must outweigh that curvature.
  const curvature =
    (form.coupling?.lipschitz?.(last) ?? 0) / (context.norm(form.blocks[last].operator) ** 2 || 1);
  return new BlockState(
    context,
    setting,
    form,
    penalty ?? (curvature > 0 ? 3 * curvature : defaultPenaltyOf(setting, 'adaptive-primal-dual')),
  );
}

function sequentialStages(
  { inertia, damping, lastDamping }: Options,
  state: BlockState,
  linearizeLast: boolean,
): Stages<BlockState> {
  const { context, blocks, form } = state;
  const last = blocks.length - 1;
  const lipschitz = blocks.map((_, i) => form.coupling?.lipschitz?.(i) ?? 0);
  const squares = squaredNorms(state);
  const lastTau = lastDamping ?? Math.max(damping ?? 0, linearizeLast ? lipschitz[last] : 0);
  expectProven(context, inertia >= 0 && inertia < 0.5, 'θ from 0 to below 1/2');
  if (damping !== undefined) {
    const largest = Math.max(...lipschitz);
    const penaltyBound =
      (Math.max(3, inertia > 0 ? 6 / (damping * inertia) : 0) * (largest ** 2 + damping ** 2)) /
      squares[last];
    expectProven(
      context,
      damping * (1 - 2 * inertia) > 2 + largest && state.penalty > penaltyBound,
      'τ > (2 + L)/(1 − 2θ) and β > max(3, 6/(τθ))(L² + τ²)/‖B‖²',
    );
  }
  const lastSolver =
    linearizeLast && blocks[last].fn.gradient && blocks[last].fn.hessian?.weight !== 0
      ? builtIn('gradient')
      : builtIn('automatic');
  const solvers = blockSolvers(state, undefined, (i) =>
    i < last ? builtIn('linearized', { factor: 1 }) : lastSolver,
  );
  const withCoupling = linearizeLast ? undefined : solveWithCoupling(state);
  const earlier = earlierPoint(state);
  const [centre, slope] = [inertialCentre(state, earlier.slots, inertia), couplingSlope(state)];
  return {
    remember: earlier.keep,
    predict: predict(),
    first: sweep(state, solvers, {
      range: [0, -1],
      feedback: 1,
      prepare(step, i) {
        step.damping =
          damping ??
          lipschitz[i] / Math.max(1 - 2 * inertia, 0.1) + DAMPING_SHARE * step.penalty * squares[i];
        centre(step, i);
        slope(step, i);
      },
    }),
    last: sweep(state, withCoupling ? solvers.with(last, withCoupling) : solvers, {
      range: [-1],
      feedback: 1,
      prepare(step, i) {
        step.damping = lastTau;
        if (!withCoupling) slope(step, i);
      },
    }),
    residual: sumResidual(),
    dual: adoptPull(),
    penalty: adaptPenalty(state),
  };
}

/**
 * Each xⱼ takes one prox with the coupling linearized at the newest values and damped towards xⱼ + θ(xⱼ − xⱼ⁻);
 * the last block is solved with the coupling itself.
 *
 * @example minimize({ blocks, rhs, coupling }, { algorithm: spliAdmm({ penalty: 5, damping: 1 }) })
 */
export const spliAdmm = defineAlgorithm({
  name: 'spli-admm',
  summary: 'Sequential inertial ADMM for coupled, possibly non-convex blocks, with an exact last block.',
  options,
  state: sequentialState,
  stages: (given, state) => sequentialStages(given, state, false),
});

/**
 * `spli-admm` with the smooth terms linearized in the last block too, so that they need only gradients.
 *
 * @example minimize({ blocks, rhs, coupling }, { algorithm: 'scli-admm' })
 */
export const scliAdmm = defineAlgorithm({
  name: 'scli-admm',
  summary: 'Sequential inertial ADMM for coupled, possibly non-convex blocks, linearized throughout.',
  options,
  state: sequentialState,
  stages: (given, state) => sequentialStages(given, state, true),
});
