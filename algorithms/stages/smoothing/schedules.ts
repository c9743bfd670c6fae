// When the smoothing μ is lowered.
import type { Stage } from '../../../core/contracts/algorithm.js';
import { ObjectiveWindow } from '../../../core/objective-window.js';
import { stage } from '../../../core/stage.js';
import type { SmoothingState } from './state.js';

const REDUCTION = 0.2;
/** Below this fraction of its first value, μ is lost in the rounding of x. */
const SMALLEST = 1e-13;

/** The largest μ that still matters at the start. */
function firstSmoothing({ envelopes, slots, size }: SmoothingState): number {
  return Math.max(0, ...envelopes.map((envelope) => envelope.reach(slots.x.subarray(0, size)))) || 1;
}

/** Records the gradient mapping L‖x − y‖ as the residual; with the bias, that bounds the distance from optimal. */
function recordResidual({ scratch, slots, lipschitz, residual, projector, context }: SmoothingState): number {
  context.vector.combine(scratch.z, 1, scratch.gradient, -1, slots.y);
  residual.size = lipschitz * projector.norm(scratch.z);
  return residual.size;
}

/**
 * Lowers μ whenever the smoothing's bias outweighs what is left to gain at this μ, for as long as the run goes
 * on, and restarts the momentum when it points uphill.
 */
export function lowerUntilCertified(state: SmoothingState): Stage<SmoothingState> {
  const { context, slots, scratch, envelopes, residual, setting } = state;
  const { vector } = context;
  const first = firstSmoothing(state);
  slots.smoothing = first * (setting.start.x ? REDUCTION ** 3 : REDUCTION);
  const limit = context.slots({ smoothing: SMALLEST * first });
  return stage(() => {
    const length = state.projector.norm(slots.y);
    const shortfall = recordResidual(state) * length;
    const bias = envelopes.reduce((sum, envelope) => sum + envelope.bias, 0);
    residual.size += bias / (length || 1);
    const matters =
      bias > 0.1 * setting.tolerance * Math.abs(slots.value) && slots.smoothing > limit.smoothing;
    const lower = matters && shortfall <= bias;
    if (lower) slots.smoothing *= REDUCTION;
    if (lower || vector.dotDifferences(scratch.gradient, slots.y, slots.y, scratch.lastY) > 0)
      state.restart();
  });
}

export interface Plan {
  /** The final μ. */
  readonly smoothing: number;
  readonly stages: number;
  /** The final δ. */
  readonly settling: number;
}

/** The paper's continuation: μₜ = μ₀(μ/μ₀)^(t/T), each stage ending when its objective has settled to δₜ. */
export function lowerByPlan(
  state: SmoothingState,
  { smoothing, stages, settling }: Plan,
): Stage<SmoothingState> {
  const { context, slots } = state;
  const recent = new ObjectiveWindow(context, 10);
  const plan = context.slots({ first: Math.max(firstSmoothing(state), smoothing), stage: 1 });
  const enter = (): void => {
    slots.smoothing = plan.first * (smoothing / plan.first) ** (plan.stage / stages);
    slots.final = plan.stage === stages;
    slots.value = NaN;
  };
  enter();
  return stage(() => {
    recordResidual(state);
    if (slots.final) return;
    state.residual.size = Math.max(state.residual.size, state.residual.scale);
    if (!(recent.push(slots.value) < 0.1 * (settling / 0.1) ** (plan.stage / stages))) return;
    plan.stage++;
    recent.clear();
    enter();
    state.restart();
  });
}
