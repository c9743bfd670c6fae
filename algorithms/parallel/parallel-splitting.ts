// Tao, "Some parallel splitting methods for separable convex programming with the O(1/t) convergence rate". The
// paper's "a" forms are exact block solvers, and its "b" forms linearized ones.
import { defineAlgorithm } from '../../core/algorithm.js';
import type { Setting } from '../../core/contracts/algorithm.js';
import type { Context } from '../../core/contracts/context.js';
import { option, z } from '../../core/schema.js';
import { weightedForm } from '../forms/weighted.js';
import { runningMean } from '../stages/blocks/corrections.js';
import { blockState, type BlockState } from '../stages/blocks/state.js';
import { blockSolvers, forEachBlock, perBlockOption, solverOption } from '../stages/blocks/sweep.js';
import { fixedPointVariants, relaxState } from '../stages/fixed-point.js';
import { expectProven } from '../stages/momentum.js';
import { DEFAULT_PIECES, jacobiStages, parallelOptions } from './jacobi.js';

const common = z.strictObject({
  ...parallelOptions,
  solver: solverOption,
  penaltyMatrix: option
    .array()
    .optional()
    .describe('a positive definite H, or its diagonal, which makes the penalty βH'),
  mean: z.boolean().default(false).describe('report the running mean, for which the O(1/t) rate holds'),
});

function splittingState(context: Context, setting: Setting, options: z.output<typeof common>): BlockState {
  const { penaltyMatrix } = options;
  return blockState(DEFAULT_PIECES)(
    context,
    setting,
    options,
    penaltyMatrix && ((form) => weightedForm(form, penaltyMatrix, context)),
  );
}

/**
 * ŷ = y + βr; all xᵢ⁺ = argmin fᵢ + ⟨ŷ, Aᵢu⟩ + (rᵢβ/2)‖Aᵢ(u − xᵢ)‖² at once; y ← y + βr⁺. It needs Σ 1/rᵢ < 1.
 *
 * @example robustPca({ M, mask }, { algorithm: 'parallel-splitting-1' })
 */
export const parallelSplitting1 = defineAlgorithm({
  name: 'parallel-splitting-1',
  summary: 'All blocks in parallel from a predicted multiplier.',
  options: common.extend({ weights: perBlockOption('r; the number of blocks plus 0.01 by default') }),
  state: splittingState,
  stages({ solver, mean, weights: given }, state) {
    const { total } = state.share;
    const all = given ?? total + 0.01;
    const weights = forEachBlock(state, 'weights', all);
    expectProven(
      state.context,
      typeof all === 'number' ? all > total : all.reduce((sum, weight) => sum + 1 / weight, 0) < 1,
      'Σ 1/rᵢ < 1',
    );
    return {
      ...jacobiStages(state, blockSolvers(state, solver), {
        prepare: (step, i) => void (step.penalty *= weights[i]),
      }),
      mean: mean && runningMean(state),
    };
  },
  variants: fixedPointVariants,
});

/**
 * All x̃ᵢ = argmin fᵢ + ⟨y, Aᵢu⟩ + (β/2)‖Aᵢ(u − xᵢ)‖² at once; y ← y + β(r̃/η² + (r̃ − r)/η); then a relaxation by α.
 * It needs η > (m + 1)/2 for m blocks.
 *
 * @example basisPursuit({ A, b }, { algorithm: parallelSplitting2({ partition: 2 }) })
 */
export const parallelSplitting2 = defineAlgorithm({
  name: 'parallel-splitting-2',
  summary: 'All blocks in parallel, with a damped step of the multiplier.',
  options: common.extend({
    eta: z.number().positive().optional().describe('η; (m + 1)/2 + 0.01 by default'),
    relaxation: z.number().positive().default(1).describe('α'),
  }),
  state: splittingState,
  stages({ solver, mean, relaxation, ...given }, state) {
    const least = (state.share.total + 1) / 2;
    const { eta = least + 0.01 } = given;
    expectProven(state.context, eta > least && relaxation <= 1, `η > ${least} and α ≤ 1`);
    return {
      ...jacobiStages(state, blockSolvers(state, solver), { lookahead: 0, dual: [1 / eta ** 2, 1 / eta] }),
      relaxation: relaxation !== 1 && relaxState(state, relaxation),
      mean: mean && runningMean(state),
    };
  },
  variants: fixedPointVariants,
});
