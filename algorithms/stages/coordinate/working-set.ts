// Choosing the few coordinates that are worth sweeping.
import type { Stage } from '../../../core/contracts/algorithm.js';
import { stage } from '../../../core/stage.js';
import type { WorkingSetState } from './state.js';

/** How far the model is solved, as a fraction of the worst violation, while the set still lacks coordinates. */
const WHILE_GROWING = 0.1;
/** The same once it has them all: for a loss that is its own model, and for Newton's model of another. */
const ONCE_SETTLED = { exact: 1e-3, newton: 0.03 };
const SAMPLE_STRIDE = 16;

/** The value that would stand at `rank` if the first `count` values were sorted; they are reordered. */
function valueAtRank(values: Float64Array, count: number, rank: number): number {
  for (let low = 0, high = count - 1; low < high;) {
    const pivot = values[rank];
    let i = low;
    let j = high;
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (values[j] > pivot) j--;
      if (i > j) break;
      const held = values[i];
      values[i++] = values[j];
      values[j--] = held;
    }
    if (j < rank) low = i;
    if (rank < i) high = j;
  }
  return values[rank];
}

/** The same for a low rank, in fewer comparisons: a sample gives a ceiling that rules most values out. */
function valueAtLowRank(values: Float64Array, count: number, rank: number, scratch: Float64Array): number {
  let kept = 0;
  for (let k = 0; k < count; k += SAMPLE_STRIDE) scratch[kept++] = values[k];
  const sampleRank = Math.ceil((2 * rank) / SAMPLE_STRIDE) + 4;
  const ceiling = sampleRank < kept ? valueAtRank(scratch, kept, sampleRank) : Infinity;
  kept = 0;
  for (let k = 0; k < count; k++) if (values[k] <= ceiling) scratch[kept++] = values[k];
  if (kept > rank) return valueAtRank(scratch, kept, rank);
  scratch.set(values.subarray(0, count));
  return valueAtRank(scratch, count, rank);
}

/** Chooses the support, and as many again of the columns that violate optimality most or nearly do. */
export function chooseWorkingSet(state: WorkingSetState, smallest: number): Stage<WorkingSetState> {
  const { context, matrix, survey, slots, norms, model, inner, move } = state;
  const slack = context.workspace.allocate(matrix.columns, { zeroed: false });
  const chosen = context.workspace.allocateIndices(matrix.columns, { zeroed: false });
  return stage(() => {
    const { thresholds, ridges, nonnegative } = state.penalty;
    const { alive, aliveCount, gradient } = survey;
    const { x } = slots;
    let support = 0;
    let violators = 0;
    let worst = 0;
    for (let k = 0; k < aliveCount; k++) {
      const j = alive[k];
      if (x[j] !== 0) {
        slack[k] = -Infinity;
        support++;
        if (norms[j] > 0)
          worst = Math.max(
            worst,
            Math.abs(gradient[j] + ridges[j] * x[j] + Math.sign(x[j]) * thresholds[j]) / norms[j],
          );
      } else {
        const room = thresholds[j] + (nonnegative ? gradient[j] : -Math.abs(gradient[j]));
        slack[k] = norms[j] > 0 ? room / norms[j] : Infinity;
        // A sum, since a branch here would be mispredicted every other time.
        violators += Number(slack[k] < 0);
        if (-slack[k] > worst) worst = -slack[k];
      }
    }
    const size = Math.min(
      aliveCount,
      Math.max(smallest, Math.min(2 * support, support + 2 * violators + smallest)),
    );
    const cut = size < aliveCount ? valueAtLowRank(slack, aliveCount, size - 1, move.x) : Infinity;
    let count = 0;
    for (let k = 0; k < aliveCount; k++) if (slack[k] <= cut) chosen[count++] = alive[k];
    model.indices = chosen.subarray(0, count);

    const growing = violators > 0.1 * support;
    const fraction = growing ? WHILE_GROWING : ONCE_SETTLED[state.quadratic ? 'exact' : 'newton'];
    const rounding = Number.EPSILON * state.residual.scale;
    inner.target = Math.max(fraction * worst, rounding) ** 2 / (state.loss.lipschitz?.() ?? 1);
    survey.worst = worst;
    state.lastSlope.set(slots.slope);
  });
}

/** The one pass over the matrix: the gradient on each column that is not screened out, or known to be idle still. */
export function surveyColumns({ context, matrix }: WorkingSetState): Stage<WorkingSetState> {
  const doubtful = context.workspace.allocateIndices(matrix.columns, { zeroed: false });
  return stage(
    ({ survey, slots: { x, slope }, lastSlope, penalty: { thresholds }, norms, move, residual }) => {
      const { alive, aliveCount, gradient, seenAt } = survey;
      const travelled = (survey.travelled += Math.sqrt(context.vector.squaredDistance(slope, lastSlope)));
      let count = 0;
      for (let k = 0; k < aliveCount; k++) {
        const j = alive[k];
        const reach = Math.abs(gradient[j]) + (travelled - seenAt[j]) * norms[j];
        doubtful[count] = j;
        count += Number(!(reach < thresholds[j])) | Number(x[j] !== 0);
      }
      matrix.dotColumns(move.x, doubtful.subarray(0, count), slope);
      for (let k = 0; k < count; k++) {
        gradient[doubtful[k]] = move.x[k];
        seenAt[doubtful[k]] = travelled;
      }
      context.count('adjoint', count / matrix.columns);
      residual.size = Math.max(residual.size, survey.worst);
    },
  );
}
