// A Gauss-Seidel sweep in which blocks are shown extrapolated values, all from cached images.
import type { Stage } from '../../../core/contracts/algorithm.js';
import type { BlockSolver, BlockStep } from '../../../core/contracts/solvers.js';
import { around, stage } from '../../../core/stage.js';
import { BlockPoint, type BlockState } from './state.js';
import { sweep } from './sweep.js';

/** The point before `last`. `keep` is the stage that makes it so, and must come before `predict`. */
export function earlierPoint(state: BlockState): { slots: { point: BlockPoint }; keep: Stage<BlockState> } {
  const slots = state.context.slots({ point: new BlockPoint(state.context, state.form) });
  const keep = stage<BlockState>(({ slots: own, setting }) => {
    if (setting.clock.iteration === 0) own.last.flat.set(own.current.flat);
    [slots.point, own.last] = [own.last, slots.point];
  });
  return { slots, keep };
}

/** Centres a block's damping at x + θ(x − x⁻). */
export function inertialCentre(
  state: BlockState,
  earlier: { point: BlockPoint },
  theta: number,
): (step: BlockStep, i: number) => void {
  const centres = state.blocks.map(({ operator }) =>
    state.context.allocate(theta === 0 ? 0 : operator.domain.size),
  );
  return (step, i) => {
    if (theta === 0) return;
    state.context.vector.addDifference(centres[i], step.x, theta, step.x, earlier.point.parts[i]);
    step.centre = centres[i];
  };
}

/** The coefficients of the last move with which a block sees the blocks before it, those after it, and itself. */
export interface Foresight {
  readonly back: number;
  readonly ahead: number;
  readonly own: number;
}

export function sweepWithForesight(
  state: BlockState,
  solvers: readonly BlockSolver[],
  earlier: { point: BlockPoint },
  { back, ahead, own }: Foresight,
  prepare: (step: BlockStep, i: number) => void,
): Stage<BlockState> {
  const { pull, slots, context } = state;
  const show = (coefficient: number, now: Float64Array, before: Float64Array): void => {
    if (coefficient !== 0) context.vector.addDifference(pull, pull, coefficient * state.penalty, now, before);
  };
  const blocks = sweep(state, solvers, {
    feedback: 1 + back,
    prepare(step, i) {
      show(own - ahead, slots.last.images[i], earlier.point.images[i]);
      prepare(step, i);
    },
    finish: (i) => show(-own, slots.last.images[i], earlier.point.images[i]),
  });
  return around(blocks, (_, pass) => {
    show(ahead, slots.last.residual, earlier.point.residual);
    return pass(state);
  });
}
