// Deng, "Generalizations of the Alternating Direction Method of Multipliers for Large-Scale and Distributed
// Optimization": three ways to step all blocks at once and still converge.
import { defineAlgorithm } from '../../core/algorithm.js';
import type { Stages } from '../../core/contracts/algorithm.js';
import type { BlockSolver } from '../../core/contracts/solvers.js';
import { DEFAULT_PARTS } from '../../core/partition.js';
import { option, z } from '../../core/schema.js';
import { builtIn } from '../../core/spec.js';
import { partitionOption } from '../forms/partition.js';
import { penaltyOption } from '../stages/balance.js';
import { acceptOrRollBack, correctJacobi } from '../stages/blocks/corrections.js';
import { adaptPenalty, ascendResidual, sumResidual } from '../stages/blocks/multiplier.js';
import { squaredNorms } from '../stages/blocks/norms.js';
import { blockState, type BlockState } from '../stages/blocks/state.js';
import {
  blockSolvers,
  forEachBlock,
  perBlockOption,
  predict,
  solverOption,
  sweep,
  type SweepOptions,
} from '../stages/blocks/sweep.js';
import { fixedPointVariants } from '../stages/fixed-point.js';
import { expectProven } from '../stages/momentum.js';

/** How many blocks a composite problem is split into by default. It does not depend on the number of workers. */
export const DEFAULT_PIECES = DEFAULT_PARTS.columns;

export const parallelOptions = { penalty: penaltyOption(), partition: partitionOption('unknowns') };

export interface JacobiPlan {
  /** The blocks see y + lookahead·β·residual. */
  readonly lookahead?: number;
  readonly prepare?: SweepOptions['prepare'];
  /** The multiplier's step, as `ascendResidual` takes it. */
  readonly dual?: readonly [factor: number, lead?: number];
}

/** All blocks from the same pull, then one sum across the workers. */
export function jacobiStages(
  state: BlockState,
  solvers: readonly BlockSolver[],
  { lookahead = 1, prepare, dual = [1] }: JacobiPlan = {},
): Stages<BlockState> {
  return {
    relaxation: undefined,
    inertia: undefined,
    predict: predict(lookahead),
    sweep: sweep(state, solvers, { feedback: 0, prepare }),
    residual: sumResidual(),
    dual: ascendResidual(...dual),
    correction: undefined,
    penalty: adaptPenalty(state),
  };
}

/**
 * xᵢ⁺ = prox_{fᵢ/τᵢ}(xᵢ − Aᵢ*(y + βr)/τᵢ) for all i at once, then y ← y + γβr⁺. By default the τᵢ start small, and
 * are doubled whenever a step fails to contract.
 *
 * @example basisPursuit({ A, b }, { algorithm: jacobiProximalAdmm({ partition: 8 }) })
 */
export const jacobiProximalAdmm = defineAlgorithm({
  name: 'jacobi-proximal-admm',
  summary: 'All blocks in parallel, with proximal weights that tune themselves.',
  options: z.strictObject({
    ...parallelOptions,
    proximal: z
      .enum(['linearized', 'standard', 'none'])
      .default('linearized')
      .describe('Pᵢ = τᵢI − βAᵢ*Aᵢ, Pᵢ = τᵢI, or plain Jacobi, which may diverge'),
    weights: perBlockOption('τ/β at the start'),
    tuning: z
      .union([z.literal(false), option.spec('penalty')])
      .optional()
      .describe(
        "the rule that raises the τᵢ, 'adaptive-proximal' by default; false fixes them, at their proven bound unless given",
      ),
    dualFactor: z.number().gt(0).lt(2).default(1).describe('γ'),
  }),
  state: blockState(DEFAULT_PIECES),
  stages({ proximal, weights: given, tuning = builtIn('adaptive-proximal'), dualFactor }, state) {
    const { context, share, blocks, balance } = state;
    if (proximal === 'none' && given !== undefined)
      throw context.invalid("proximal: 'none' has no weights; use 'standard' or 'linearized' with them.");
    const penaltyFactor = proximal === 'linearized' ? 0 : 1;
    const squares = squaredNorms(state);
    const bounds = squares.map((square) => square * (share.total / (2 - dualFactor) - penaltyFactor));
    const tuned = tuning !== false && proximal !== 'none';
    const defaults = tuned
      ? squares.map((square) => (penaltyFactor ? 0.1 : 1) * square)
      : bounds.map((bound) => 1.01 * bound);
    const weights =
      proximal === 'none'
        ? forEachBlock(state, 'weights', 0)
        : given === undefined
          ? defaults
          : forEachBlock(state, 'weights', given);
    expectProven(
      context,
      tuned || weights.every((weight, i) => weight >= 0.997 * bounds[i]),
      'τᵢ > β‖Aᵢ‖²N/(2 − γ), less β‖Aᵢ‖² for standard blocks, or with tuning',
    );

    const slots = context.slots({ scale: 1 });
    const rule = tuned ? context.plugin('penalty', tuning, { blocks }) : undefined;
    const retune = (contraction: number): boolean => {
      const { scale } = slots;
      slots.scale =
        rule?.update?.(
          Object.create(balance, {
            penalty: { value: slots.scale },
            contraction: { value: contraction },
          }) as typeof balance,
        ) ?? scale;
      return slots.scale !== scale;
    };
    const solvers = blockSolvers(state, undefined, () => builtIn(penaltyFactor ? 'exact' : 'linearized'));
    const prepare: JacobiPlan['prepare'] = (step, i) => {
      step.damping = slots.scale * step.penalty * weights[i];
      step.penalty *= penaltyFactor;
    };
    return {
      ...jacobiStages(state, solvers, { prepare, dual: [dualFactor] }),
      correction: tuned && acceptOrRollBack(state, dualFactor, retune),
    };
  },
  variants: fixedPointVariants,
});

/**
 * A plain Jacobi step as a prediction, and a move towards it whose length is computed so that the distance to
 * the solutions falls.
 *
 * @example sharing(data, { algorithm: 'corrected-jacobi-admm' })
 */
export const correctedJacobiAdmm = defineAlgorithm({
  name: 'corrected-jacobi-admm',
  summary: 'All blocks in parallel, followed by a correction step.',
  options: z.strictObject({
    ...parallelOptions,
    solver: solverOption,
    factor: z.number().gt(0).lt(2).default(1).describe('stretches the correction'),
  }),
  state: blockState(DEFAULT_PIECES),
  stages({ solver, factor }, state) {
    const solvers = blockSolvers(state, solver);
    return { ...jacobiStages(state, solvers), correction: correctJacobi(state, factor) };
  },
});

/**
 * Two-block ADMM on Aᵢxᵢ − zᵢ = c/N with Σ zᵢ = 0. Its N multipliers act only through their mean, so it is a
 * Jacobi sweep whose multiplier takes the penalty β/N.
 *
 * @example sharing(data, { algorithm: 'variable-splitting-admm' })
 */
export const variableSplittingAdmm = defineAlgorithm({
  name: 'variable-splitting-admm',
  summary: 'All blocks in parallel, each with its own share of the constraint.',
  options: z.strictObject({ ...parallelOptions, solver: solverOption }),
  state: blockState(DEFAULT_PIECES),
  stages: ({ solver }, state) =>
    jacobiStages(state, blockSolvers(state, solver), {
      lookahead: 1 / state.share.total,
      dual: [1 / state.share.total],
    }),
  variants: fixedPointVariants,
});
