// Nesterov's three sequences: a projected gradient step y, an anchored step z on all gradients so far, and their mix x.
import type { Stage } from '../../../core/contracts/algorithm.js';
import { stage } from '../../../core/stage.js';
import type { SmoothingState } from './state.js';

/** The value and gradient of the smoothed objective at x. */
export function smoothedGradient({ slots, scratch, size }: SmoothingState): Stage<SmoothingState> {
  const [x, gradient] = [slots.x.subarray(0, size), scratch.gradient.subarray(0, size)];
  return stage(({ smooth, envelopes, projector, residual, context }) => {
    if (smooth) smooth.gradient!(gradient, x);
    else gradient.fill(0);
    // Only the stopping rules read this value.
    slots.value = smooth ? context.uncounted(() => smooth.value!(x)) : 0;
    residual.scale = Math.max(residual.scale, context.vector.norm(gradient));
    for (const envelope of envelopes)
      slots.value += envelope.accumulate(gradient, x, slots.smoothing, scratch.product);
    residual.scale = Math.max(residual.scale, context.vector.norm(gradient));
    projector.lift(scratch.gradient);
  });
}

/** y = P(x − g/L) */
export function projectedStep(): Stage<SmoothingState> {
  return stage(({ slots: { x, y }, scratch, projector, lipschitz, constraintDual, context }) => {
    scratch.lastY.set(y);
    context.vector.combine(y, 1, x, -1 / lipschitz, scratch.gradient);
    projector.project(y, 1 / lipschitz);
    constraintDual?.set(projector.multiplier!);
  });
}

/** s += ((k + 1)/2)·g, z = P(x₀ − s/L) */
export function anchoredStep(): Stage<SmoothingState> {
  return stage(({ slots: { anchor, sum, count }, scratch, projector, lipschitz, context: { vector } }) => {
    vector.combine(sum, 1, sum, (count + 1) / 2, scratch.gradient);
    vector.combine(scratch.z, 1, anchor, -1 / lipschitz, sum);
    projector.project(scratch.z, 1 / lipschitz);
  });
}

/** x = τz + (1 − τ)y with τ = 2/(k + 3). The last x stays in `scratch.gradient`, for the stages that follow. */
export function mix(): Stage<SmoothingState> {
  return stage(({ slots, scratch, projector, context }) => {
    scratch.gradient.set(slots.x);
    context.vector.addDifference(slots.x, slots.y, 2 / (slots.count++ + 3), scratch.z, slots.y);
    projector.settle(slots.x);
  });
}
