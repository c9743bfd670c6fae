// Stages that treat a whole iteration as a prediction, and then correct or reject it.
import type { Stage } from '../../../core/contracts/algorithm.js';
import type { BlockSolver } from '../../../core/contracts/solvers.js';
import { unsuitable } from '../../../core/needs.js';
import { stage } from '../../../core/stage.js';
import { ENERGY, type BlockState } from './state.js';

/**
 * He and Yuan's Gaussian back substitution: every variable moves θ of the way to its prediction, and from the
 * last block back, xⱼ also gives way to the later blocks' moves by −αⱼAⱼ*Σ_{i>j} AᵢΔxᵢ.
 */
export function backSubstitute(
  state: BlockState,
  solvers: readonly BlockSolver[],
  theta: number,
): Stage<BlockState> {
  const { context, blocks, communicator } = state;
  const { vector, allocate } = context;
  if (solvers.some((solver) => !solver.stiffness) || communicator.size > 1)
    throw unsuitable(context, 'linearized blocks on one worker for back substitution');
  const later = allocate(state.pull.length);
  const products = blocks.map(({ operator }) => allocate(operator.domain.size));
  return stage(({ slots: { current, last }, penalty }) => {
    if (theta !== 1) vector.addDifference(current.flat, last.flat, theta, current.flat, last.flat);
    later.fill(0);
    for (let j = blocks.length - 1; j > 0; j--) {
      const { operator } = blocks[j - 1];
      vector.addDifference(later, later, 1, current.images[j], last.images[j]);
      operator.adjoint(products[j - 1], later);
      vector.combine(
        current.parts[j - 1],
        1,
        current.parts[j - 1],
        -penalty / solvers[j - 1].stiffness!(penalty),
        products[j - 1],
      );
      operator.apply(current.images[j - 1], current.parts[j - 1]);
    }
    state.updateResidual();
  });
}

/** ‖Δy‖², ‖Σ AᵢΔxᵢ‖² and ⟨Δy, Σ AᵢΔxᵢ⟩ of the last step. */
function movesOf({ slots: { current, last }, context: { vector } }: BlockState): {
  dual: number;
  primal: number;
  cross: number;
} {
  return {
    dual: vector.squaredDistance(current.y, last.y),
    primal: vector.squaredDistance(current.residual, last.residual),
    cross: vector.dotDifferences(current.y, last.y, current.residual, last.residual),
  };
}

/** Moves from the last point towards the Jacobi prediction by the length that provably nears the solutions most. */
export function correctJacobi(state: BlockState, factor: number): Stage<BlockState> {
  return stage(({ slots: { current, last }, penalty, context }) => {
    const { dual, primal, cross } = movesOf(state);
    const energy = state.measured[ENERGY] + penalty * primal + dual / penalty;
    if (energy > 0)
      context.vector.addDifference(
        current.flat,
        last.flat,
        (factor * (energy - 2 * cross)) / energy,
        current.flat,
        last.flat,
      );
  });
}

/** Deng's test h > 0. A step that fails it is undone, if `retune` says that it has made the weights heavier. */
export function acceptOrRollBack(
  state: BlockState,
  gamma: number,
  retune: (contraction: number) => boolean,
): Stage<BlockState> {
  return stage(({ slots: { current, last }, penalty, balance }) => {
    // At a fixed point the test compares rounding errors.
    if (Math.max(balance.primalResidual, balance.dualResidual) <= 1e-13) return;
    const { dual, cross } = movesOf(state);
    const energy = state.measured[ENERGY];
    // Deng's margin η: without it, rounding decides a first step whose h is exactly 0.
    const contraction =
      (1 - 1e-9) * energy + ((2 - gamma) * dual) / (penalty * gamma * gamma) - (2 * cross) / gamma;
    if (contraction <= 0 && energy > 0 && retune(contraction)) current.flat.set(last.flat);
  });
}

/** Reports the mean of all iterates so far, for which the O(1/k) bounds hold, in place of the last. */
export function runningMean(state: BlockState): Stage<BlockState> {
  const { x, y } = state.slots.current;
  const { allocate, vector } = state.context;
  const mean = state.context.slots({ x: allocate(x.length), y: allocate(y.length) });
  mean.x.set(x);
  mean.y.set(y);
  state.answer = mean;
  return stage(({ slots: { current }, setting }) => {
    const share = 1 / (setting.clock.iteration + 1);
    vector.addDifference(mean.x, mean.x, share, current.x, mean.x);
    vector.addDifference(mean.y, mean.y, share, current.y, mean.y);
  });
}
