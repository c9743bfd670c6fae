import { defineAlgorithm } from '../../core/algorithm.js';
import type { Stages, Variants } from '../../core/contracts/algorithm.js';
import type { BlockSolver } from '../../core/contracts/solvers.js';
import { z } from '../../core/schema.js';
import { builtIn } from '../../core/spec.js';
import { penaltyOption } from '../stages/balance.js';
import { adaptPenalty, adoptPull, pushPull, relaxPull, sumResidual } from '../stages/blocks/multiplier.js';
import { blockState, type BlockState } from '../stages/blocks/state.js';
import { blockSolvers, predict, solverOption, sweep, type Solvers } from '../stages/blocks/sweep.js';
import { DEFAULT_INERTIA } from '../stages/fixed-point.js';
import { expectProven } from '../stages/momentum.js';

export const admmOptions = { penalty: penaltyOption(), solver: solverOption };

/** The solvers of a Gauss-Seidel sweep; those that the user has not chosen are linearized in that variant. */
export function admmSolvers(state: BlockState, solver: Solvers | undefined): BlockSolver[] {
  return blockSolvers(state, solver, () =>
    builtIn(state.setting.variants?.includes('linearization') ? 'linearized' : 'automatic'),
  );
}

/** ADMM's iteration, with the places at which relaxation and inertia enter it. */
export function admmStages(
  state: BlockState,
  solvers: readonly BlockSolver[],
  dualFactor = 1,
): Stages<BlockState> {
  return {
    predict: predict(),
    first: sweep(state, solvers, { range: [0, -1], feedback: 1 }),
    relaxation: undefined,
    inertia: undefined,
    last: sweep(state, solvers, { range: [-1], feedback: 1 }),
    residual: sumResidual(),
    dual: adoptPull(dualFactor),
    penalty: adaptPenalty(state),
  };
}

export function admmVariants(_options: unknown, state: BlockState): Variants<BlockState> {
  return {
    inertia: (rule = DEFAULT_INERTIA) => ({ replace: { inertia: pushPull(state, rule) } }),
    relaxation: (factor) => ({ replace: { relaxation: relaxPull(state, factor) } }),
    // The state and the solvers have seen this variant coming, and have chosen the form that suits it.
    linearization: () => ({}),
  };
}

/** Warns of more than two blocks, and of a solver whose step is too long for its place in the sweep. */
export function expectProvenSweep(
  { context, share, penalty }: BlockState,
  solvers: readonly BlockSolver[],
  dualFactor = 1,
): void {
  expectProven(
    context,
    share.total <= 2,
    `two blocks, and here there are ${share.total}; 'jacobi-proximal-admm' and 'two-step-fixed-point' take any number`,
  );
  // The first block needs only a proximal matrix ⪰ 0, which is the last block's condition just below γ = 1.
  const factorOf = (i: number): number => (share.first + i === share.total - 1 ? dualFactor : 0.997);
  expectProven(
    context,
    solvers.every((solver, i) => solver.proven?.(penalty, factorOf(i)) ?? factorOf(i) < 2),
    'γ < 1.618 with an exact last block, τ‖A‖² + γ < 2 with a linearized one, β‖A‖²/(1/α − L) + γ < 2 with a gradient step and (2 − γ)D ≻ A*A with a metric; the first block must meet its bound at γ = 1',
  );
}

/**
 * The alternating direction method of multipliers: each block in turn minimises
 * fᵢ + ⟨y, Aᵢxᵢ⟩ + (β/2)‖Σ Aⱼxⱼ − c‖², then y ← y + β(Σ Aⱼxⱼ − c).
 *
 * @example lasso(data, { algorithm: admm({ penalty: 10 }) })
 */
export const admm = defineAlgorithm({
  name: 'admm',
  summary:
    'The alternating direction method of multipliers, with cached factorisations and residual balancing.',
  options: z.strictObject(admmOptions),
  state: blockState('exact'),
  stages({ solver }, state) {
    const solvers = admmSolvers(state, solver);
    expectProvenSweep(state, solvers);
    return admmStages(state, solvers);
  },
  variants: admmVariants,
});
