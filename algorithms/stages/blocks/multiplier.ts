// What happens to the pull in the middle of a sweep, and to the multiplier and the penalty after it.
import type { Stage } from '../../../core/contracts/algorithm.js';
import { stage } from '../../../core/stage.js';
import { coefficientFor, expectProvenStretch } from '../fixed-point.js';
import type { Momentum } from '../momentum.js';
import { IMAGES, MOVES, type BlockState } from './state.js';

/** Sums the new images into the residual: the one exchange between workers that a Jacobi method needs. */
export function sumResidual(): Stage<BlockState> {
  return stage((state) => state.updateResidual());
}

/** y = y⁻ + factor·β·residual, plus lead·β·(the residual's change). */
export function ascendResidual(factor = 1, lead = 0): Stage<BlockState> {
  return stage(({ slots: { current, last }, penalty, context: { vector } }) => {
    vector.combine(current.y, 1, last.y, factor * penalty, current.residual);
    if (lead !== 0)
      vector.addDifference(current.y, current.y, lead * penalty, current.residual, last.residual);
  });
}

/** y = y⁻ + factor·(pull − y⁻). After a plain Gauss-Seidel sweep that is y⁻ + factor·β·residual. */
export function adoptPull(factor = 1): Stage<BlockState> {
  return stage(({ slots: { current, last }, pull, context }) =>
    factor === 1
      ? current.y.set(pull)
      : context.vector.addDifference(current.y, last.y, factor, pull, last.y),
  );
}

/** pull = y⁻ + factor·(pull − y⁻): the blocks to come see the residual so far stretched by the factor. */
export function stretchPull(factor: number): Stage<BlockState> {
  return stage(({ slots: { last }, pull, context }) =>
    context.vector.addDifference(pull, pull, factor - 1, pull, last.y),
  );
}

/** Eckstein and Bertsekas's relaxation, before the last block. */
export function relaxPull(state: BlockState, factor: number): Stage<BlockState> {
  expectProvenStretch(state, { relaxation: factor });
  return stretchPull(factor);
}

/** Inertia before the last block: d = p + (pull − y⁻), p = αd, pull += p. It costs one vector and no product. */
export function pushPull(state: BlockState, momentum: Momentum): Stage<BlockState> {
  const { context, pull } = state;
  const { vector } = context;
  const { push } = context.slots({ push: context.allocate(pull.length) });
  const coefficient = coefficientFor(state, momentum, push.length, () => vector.dot(push, push));
  return stage(({ slots }) => {
    vector.addDifference(push, push, 1, pull, slots.last.y);
    vector.scale(push, coefficient(), push);
    vector.combine(pull, 1, pull, 1, push);
  });
}

/** Records the iteration's residuals, and lets the penalty rule act on them. */
export function adaptPenalty({ context: { vector } }: BlockState): Stage<BlockState> {
  const squares = new Float64Array(4);
  return stage(({ slots: { current }, measured, rowCommunicator, rhsSize, balance }) => {
    squares[0] = vector.dot(current.residual, current.residual);
    squares[1] = measured[IMAGES];
    squares[2] = measured[MOVES];
    squares[3] = vector.dot(current.y, current.y);
    rowCommunicator.sum(squares);
    balance.record(
      Math.sqrt(squares[0]),
      Math.max(rhsSize, Math.sqrt(squares[1])),
      Math.sqrt(squares[2]),
      Math.sqrt(squares[3]),
    );
    balance.retune();
  });
}
