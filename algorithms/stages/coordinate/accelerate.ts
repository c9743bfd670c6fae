// Two ways to skip the slow tail of coordinate descent. Neither can raise the model's objective.
import type { Stage } from '../../../core/contracts/algorithm.js';
import type { Spec } from '../../../core/contracts/plugin.js';
import { stage } from '../../../core/stage.js';
import { choleskyKernels } from '../../../kernels/matrix/cholesky.js';
import { addWeighted, penaltyChange } from './model.js';
import type { CoordinateState } from './state.js';

/** Added to the Gram matrix's diagonal. On dependent columns the step then runs along their null space. */
const DAMPING = 1e-11;
const LARGEST_SUPPORT = 4096;
/** Tiled kernels do this many multiplications in the time that a sweep does one. */
const TILING_GAIN = 3;

/** Makes the move in `state.move.x` if it lowers the model. */
function tryMove({ model, matrix, move, context }: CoordinateState): void {
  const { indices, rowWeights, slope, x } = model;
  const { image } = move;
  matrix.addColumns(image.fill(0), indices, move.x);
  let bend = 0;
  if (rowWeights) for (let i = 0; i < image.length; i++) bend += rowWeights[i] * image[i] * image[i];
  else bend = context.vector.dot(image, image);
  if (!(context.vector.dot(slope, image) + bend / 2 + penaltyChange(model, move.x, 1) < 0)) return;
  for (let k = 0; k < indices.length; k++) x[k] += move.x[k];
  addWeighted(context, model, image);
}

/** Extrapolates the sweeps' iterates (Bertrand and Massias, "Anderson Acceleration of Coordinate Descent"). */
export function extrapolateSweeps<State extends CoordinateState>(
  state: State,
  momentum: Spec,
): { begin: Stage<State>; step: Stage<State> } {
  const { context, model, move } = state;
  const rule = context.plugin('momentum', momentum, { size: state.matrix.columns, hasGradients: false });
  if (!rule.extrapolate)
    throw context.invalid(
      "the extrapolation must be a rule that moves the iterate itself, such as 'anderson'.",
    );
  let ahead = move.x;
  return {
    begin: stage(() => {
      rule.restart?.();
      ahead = move.x.subarray(0, model.indices.length);
    }),
    step: stage(() => {
      const { x, thresholds, nonnegative } = model;
      for (let k = 0; k < ahead.length; k++) ahead[k] = x[k];
      if (!rule.extrapolate?.(ahead)) return;
      for (let k = 0; k < ahead.length; k++) {
        const crosses = (thresholds[k] > 0 || nonnegative) && ahead[k] * x[k] <= 0;
        ahead[k] = crosses ? -x[k] : ahead[k] - x[k];
      }
      tryMove(state);
    }),
  };
}

/**
 * Solves the model exactly on the present signs, dropping each coordinate that reaches zero on the way. It
 * runs only once the sweeps have cost as much as it will, so it can at worst double the work.
 */
export function solveOnSupport<State extends CoordinateState>(state: State): Stage<State> {
  const { context, model, matrix, move, inner } = state;
  const { workspace } = context;
  const cholesky = workspace.load(choleskyKernels);
  const capacity = Math.min(matrix.columns, LARGEST_SUPPORT);
  const [places, columns] = [0, 1].map(() => workspace.allocateIndices(capacity, { zeroed: false }));
  const [slope, step] = [0, 1].map(() => workspace.allocate(capacity, { zeroed: false }));
  let room = workspace.scope();
  let factor: Float64Array = new Float64Array();

  const factorise = (support: Int32Array): boolean => {
    const size = support.length;
    if (factor.length < size * size) {
      room.release();
      room = workspace.scope();
      factor = room.allocate(4 ** Math.ceil(Math.log2(size)), { zeroed: false });
    }
    matrix.gram(factor, support, model.rowWeights);
    matrix.dotColumns(slope, support, model.slope);
    for (let i = 0; i < size; i++) {
      const k = places[i];
      factor[i * size + i] = factor[i * size + i] * (1 + DAMPING) + model.ridges[k];
      slope[i] += model.ridges[k] * model.x[k] + Math.sign(model.x[k]) * model.thresholds[k];
    }
    return cholesky.factor(factor, size);
  };

  /** Takes Newton's step as far as the first sign change, and says which coordinate made it. */
  const stepToBoundary = (size: number): number => {
    const { x, thresholds, nonnegative } = model;
    for (let i = 0; i < size; i++) step[i] = -slope[i];
    cholesky.solve(factor, size, step);
    let length = 1;
    let blocking = -1;
    for (let i = 0; i < size; i++) {
      const k = places[i];
      const value = x[k] + move.x[k];
      if ((thresholds[k] > 0 || nonnegative) && x[k] * (value + length * step[i]) < 0) {
        length = -value / step[i];
        blocking = i;
      }
    }
    for (let i = 0; i < size; i++) {
      move.x[places[i]] = i === blocking ? -x[places[i]] : move.x[places[i]] + length * step[i];
      slope[i] *= 1 - length;
    }
    return blocking;
  };

  return stage(() => {
    let size = 0;
    for (let k = 0; k < model.indices.length; k++) {
      if (model.x[k] === 0 || model.curvatures[k] === 0) continue;
      if (size === capacity) return;
      places[size] = k;
      columns[size++] = model.indices[k];
    }
    const support = columns.subarray(0, size);
    const cost =
      (size * matrix.entries(support)) / (matrix.storage === 'dense' ? 2 * TILING_GAIN : 2) +
      size ** 3 / (6 * TILING_GAIN);
    if (size === 0 || inner.work < cost) return;
    inner.work = 0;
    if (!factorise(support)) return;
    move.x.fill(0, 0, model.indices.length);
    // Each drop costs about 2·size², so this many cost no more than the factorisation did.
    for (let drops = 4 + cost / (2 * size * size); size > 0 && drops > 0; drops--) {
      const blocking = stepToBoundary(size);
      if (blocking < 0) break;
      cholesky.remove(factor, size, blocking);
      places.copyWithin(blocking, blocking + 1, size);
      slope.copyWithin(blocking, blocking + 1, size--);
    }
    tryMove(state);
  });
}
