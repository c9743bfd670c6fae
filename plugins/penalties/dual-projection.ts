import type { Context } from '../../core/contracts/context.js';
import type { Operator } from '../../core/contracts/operator.js';
import type { Penalty, ProxCall } from './magnitudes.js';

/** The gap costs about as much as an iteration. */
const ITERATIONS_BETWEEN_CHECKS = 8;

export interface DualProjection {
  readonly operator: Operator;
  /** A norm h on the operator's range, and the projection on its dual ball. */
  readonly norm: Penalty['value'];
  readonly project: ProxCall;
  /** A bound on h(z)/‖z‖₁. */
  readonly weight: number;
  readonly tolerance: number;
  readonly maxIterations: number;
}

/**
 * The prox of h(Dx), as u = x − step·D*p for the p in the dual ball of h that makes u shortest. Accelerated
 * projected gradient steps with restarts find p, starting from that of the last call. They end when the
 * duality gap is at most `tolerance` times the prox's objective.
 *
 * Beck and Teboulle, "Fast gradient-based algorithms for constrained total variation image denoising and
 * deblurring problems".
 */
export function dualProjectionProx(context: Context, problem: DualProjection): ProxCall {
  const { operator, norm, project, weight, tolerance, maxIterations } = problem;
  const { vector, allocate } = context;
  const squaredNorm = context.norm(operator) ** 2;
  const state = context.slots({ dual: allocate(operator.range.size) });
  const extrapolated = allocate(operator.range.size);
  let trial = allocate(operator.range.size);
  const primal = allocate(operator.domain.size);

  /** Sets `primal` to the u of a dual point, and `trial` to Du. */
  const recover = (dual: Float64Array, x: Float64Array, step: number): void => {
    operator.adjoint(primal, dual);
    vector.combine(primal, 1, x, -step, primal);
    operator.apply(trial, primal);
  };

  const measure = (x: Float64Array, step: number): { objective: number; gap: number } => {
    recover(state.dual, x, step);
    const penalty = step * norm(trial);
    return {
      objective: penalty + vector.squaredDistance(primal, x) / 2,
      gap: penalty - step * vector.dot(state.dual, trial),
    };
  };

  /** Takes one step from the extrapolated point, and returns the next term of Nesterov's sequence. */
  const advance = (x: Float64Array, step: number, t: number): number => {
    recover(extrapolated, x, step);
    vector.combine(trial, 1, extrapolated, 1 / (step * squaredNorm), trial);
    project(trial, trial, 1);
    const previous = state.dual;
    const restart = vector.dotDifferences(extrapolated, trial, trial, previous) > 0;
    const next = restart ? 1 : (1 + Math.sqrt(1 + 4 * t * t)) / 2;
    vector.addDifference(extrapolated, trial, restart ? 0 : (t - 1) / next, trial, previous);
    state.dual = trial;
    trial = previous;
    return next;
  };

  const solve: ProxCall = (out, x, step) => {
    operator.apply(trial, x);
    const startingPenalty = step * norm(trial);
    if (startingPenalty === 0) return out.set(x);
    if (!Number.isFinite(startingPenalty)) return void out.fill(NaN);
    // Rounding u alone changes its penalty by about this much.
    const floor = Number.EPSILON * step * weight * squaredNorm * vector.sumAbs(x);

    let { objective, gap } = measure(x, step);
    // p = 0 has the lower bound 0, so a warm start with a lower one is no help.
    if (!(objective - gap > 0)) {
      state.dual.fill(0);
      ({ objective, gap } = measure(x, step));
    }
    extrapolated.set(state.dual);
    for (let iteration = 0, t = 1; gap > tolerance * objective + floor;) {
      if (iteration === maxIterations) {
        context.warn(
          'inexact-prox',
          `the prox stopped after ${maxIterations} iterations at a relative gap of ` +
            `${(gap / objective).toExponential(1)}, above its tolerance of ${tolerance}. Raise maxIterations or tolerance.`,
        );
        break;
      }
      const nextCheck = Math.min(iteration + ITERATIONS_BETWEEN_CHECKS, maxIterations);
      for (; iteration < nextCheck; iteration++) t = advance(x, step, t);
      ({ objective, gap } = measure(x, step));
    }
    out.set(primal);
  };
  return (out, x, step) => context.uncounted(() => solve(out, x, step));
}
