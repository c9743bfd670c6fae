// Descent along a direction that remembers the last one, for a smooth function alone.
import type { Stage } from '../../../core/contracts/algorithm.js';
import { stage } from '../../../core/stage.js';
import { momentumRule, type Momentum } from '../momentum.js';
import type { GradientState } from './state.js';

/** p ← −∇f(x) + βp. With `restart`, a p that does not lead downhill is replaced by −∇f(x). */
export function conjugateDirection(
  state: GradientState,
  momentum: Momentum,
  restart: boolean,
): Stage<GradientState> {
  const { context, slots } = state;
  const { vector } = context;
  const { direction } = context.slots({ direction: context.allocate(state.current.x.length) });
  const rule = momentumRule(context, momentum, { size: direction.length, hasGradients: true });
  state.direction = direction;
  return stage(({ current, previous, iteration }) => {
    const gradient = current.gradient();
    const beta = rule.coefficient({
      iteration,
      squaredMove: () => vector.squaredDistance(current.x, previous.x),
      gradients: () => ({
        current: gradient,
        previous: iteration > 0 ? previous.gradient() : gradient,
        direction,
      }),
    });
    vector.combine(direction, beta, direction, -1, gradient);
    slots.slack = vector.norm(gradient);
    const uphill = vector.dot(direction, gradient) > -1e-3 * slots.slack * vector.norm(direction);
    if (restart && uphill) vector.scale(direction, -1, gradient);
  });
}

/** trial = x + step·p */
export function moveAlongDirection(): Stage<GradientState> {
  return stage(({ context, trial, current, step, direction }) => {
    context.vector.combine(trial.x, 1, current.x, step, direction!);
    trial.moved();
  });
}
