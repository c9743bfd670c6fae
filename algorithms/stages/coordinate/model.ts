// The quadratic model of the loss on the chosen coordinates: making it, sweeping it, and moving to its solution.
import type { Stage } from '../../../core/contracts/algorithm.js';
import type { Context } from '../../../core/contracts/context.js';
import { stage } from '../../../core/stage.js';
import type { CoordinateSweep } from '../../../kernels/column-matrix.js';
import type { CoordinateState } from './state.js';

/** Where the loss is flat, its model gets this fraction of the largest curvature, to keep the step finite. */
const LEAST_CURVATURE = 1e-9;
const SUFFICIENT_DECREASE = 0.01;
const MOST_HALVINGS = 60;
/** The fixed cost of visiting a column, in stored entries. */
const COLUMN_OVERHEAD = 16;

/** The change of the elastic-net penalty when the model's coordinates move by length·move. */
export function penaltyChange(
  { indices, x, thresholds, ridges }: CoordinateSweep,
  move: Float64Array,
  length: number,
): number {
  let change = 0;
  for (let k = 0; k < indices.length; k++) {
    const delta = length * move[k];
    change +=
      thresholds[k] * (Math.abs(x[k] + delta) - Math.abs(x[k])) + ridges[k] * delta * (x[k] + delta / 2);
  }
  return change;
}

/** Newton's model of the loss at x. Without an elastic net to search along, the model that lies above the loss. */
export function modelLoss<State extends CoordinateState>(): Stage<State> {
  return stage(({ model, slots, loss, matrix, norms, regularizer, context, inner }) => {
    const { indices, rowWeights } = model;
    const form = regularizer.elasticNet;
    for (let k = 0; k < indices.length; k++) {
      const j = indices[k];
      model.x[k] = slots.x[j];
      model.curvatures[k] = norms[j] * norms[j];
      model.thresholds[k] = form ? form.thresholds[j] : 0;
      model.ridges[k] = form ? form.ridges[j] : 0;
    }
    model.slope.set(slots.slope);
    inner.work = 0;
    if (!rowWeights) return;
    if (form) loss.curvature!(rowWeights, slots.image);
    else rowWeights.fill(loss.lipschitz!());
    context.vector.clamp(
      rowWeights,
      rowWeights,
      LEAST_CURVATURE * (loss.lipschitz?.() ?? context.vector.maxAbs(rowWeights)),
      Infinity,
    );
    matrix.squaredNorms(model.curvatures, indices, rowWeights);
  });
}

/** The same pass as the kernel's, for any separable penalty. */
function sweepByEntry(
  { model, matrix, regularizer, move, context }: CoordinateState,
  entry: Float64Array,
): number {
  const { indices, x, slope, curvatures, rowWeights } = model;
  let largest = 0;
  for (let k = 0; k < indices.length; k++) {
    const column = indices.subarray(k, k + 1);
    if (curvatures[k] === 0) {
      x[k] = 0;
      continue;
    }
    matrix.dotColumns(entry, column, slope);
    entry[0] = x[k] - entry[0] / curvatures[k];
    regularizer.entryProx!(entry, 1 / curvatures[k], indices[k]);
    const delta = entry[0] - x[k];
    if (delta === 0) continue;
    x[k] = entry[0];
    largest = Math.max(largest, curvatures[k] * delta * delta);
    entry[0] = delta;
    matrix.addColumns(rowWeights ? move.image.fill(0) : slope, column, entry);
    if (rowWeights) addWeighted(context, model, move.image);
  }
  return largest;
}

/** Updates the model's slope for a move with the given image, which is overwritten. */
export function addWeighted(
  { vector }: Context,
  { slope, rowWeights }: CoordinateSweep,
  image: Float64Array,
): void {
  if (rowWeights) vector.multiply(image, image, rowWeights);
  vector.combine(slope, 1, slope, 1, image);
}

/** Minimises the model exactly in each chosen coordinate in turn. */
export function sweepCoordinates<State extends CoordinateState>(state: State): Stage<State> {
  const entry = state.context.allocate(2);
  return stage(({ model, matrix, regularizer, inner, context }) => {
    const share = model.indices.length / matrix.columns;
    inner.change = regularizer.elasticNet ? matrix.sweep(model) : sweepByEntry(state, entry);
    inner.work += 2 * matrix.entries(model.indices) + COLUMN_OVERHEAD * model.indices.length;
    context.count('operator', share);
    context.count('adjoint', share);
    context.count('prox', share);
  });
}

/** Armijo's search from x towards the model's solution, as the fraction of the way to go back. */
function searchBack({ model, slots, matrix, move, loss, context: { vector } }: CoordinateState): number {
  const { indices } = model;
  for (let k = 0; k < indices.length; k++) move.x[k] = slots.x[indices[k]] - model.x[k];
  matrix.addColumns(move.image.fill(0), indices, move.x);
  const before = loss.value!(slots.image);
  const penaltyBefore = penaltyChange(model, move.x, 1);
  const promised = -vector.dot(slots.slope, move.image) - penaltyBefore;
  const rounding = 8 * Number.EPSILON * Math.abs(before);
  for (let length = 1, halvings = 0; halvings < MOST_HALVINGS; length /= 2, halvings++) {
    vector.combine(model.slope, 1, slots.image, -length, move.image);
    const change =
      loss.value!(model.slope) - before + penaltyChange(model, move.x, 1 - length) - penaltyBefore;
    if (change <= SUFFICIENT_DECREASE * length * promised + rounding) return 1 - length;
  }
  return 1;
}

/** Moves x to the model's solution, or as far towards it as the true objective allows. */
export function adoptSolution<State extends CoordinateState>(): Stage<State> {
  return stage((state) => {
    const { model, slots, move } = state;
    const back = state.quadratic || !state.regularizer.elasticNet ? 0 : searchBack(state);
    for (let k = 0; k < model.indices.length; k++)
      slots.x[model.indices[k]] = back === 0 ? model.x[k] : model.x[k] + back * move.x[k];
    state.refresh();
    state.residual.size = Math.sqrt(state.inner.change * (state.loss.lipschitz?.() ?? 1));
  });
}
