// Accelerations that are kept only where the objective confirms them.
import { after } from '../../../core/after.js';
import type { Stage } from '../../../core/contracts/algorithm.js';
import { around, stage } from '../../../core/stage.js';
import type { GradientState } from './state.js';

/**
 * u⁺ = (1 − a)u⁻ + (a − b)u + b·G(u), or G(u) where the guard finds that F would rise. It stands at the top of
 * the next iteration, so that events show G(u), which is sparse.
 */
export function combineTwoSteps(
  state: GradientState,
  a: number,
  b: number,
  guard: boolean,
): Stage<GradientState> {
  const { older } = state.context.slots({ older: state.newPoint() });
  return stage(({ current, previous, trial: mixed, iteration }) => {
    current.image();
    if (iteration > 1) {
      mixed.setTo(previous, 1 - a, older, previous);
      mixed.setTo(mixed, b, current, previous);
      // Carrying the image through a recursion would let its rounding grow.
      if (iteration % 50 === 0) mixed.moved();
      if (!guard || mixed.objective() <= previous.objective()) current.copy(mixed);
    }
    older.copy(previous);
  });
}

/**
 * Li and Lin's monitor: takes `descent` from an extrapolated point and from x itself, and keeps the better.
 * The point is x + (t⁻/t)(z − x) + ((t⁻ − 1)/t)(x − x⁻), where z is the last accelerated result.
 */
export function bestOfTwo(state: GradientState, descent: Stage<GradientState>): Stage<GradientState> {
  const memory = state.context.slots({ accelerated: state.newPoint(), last: 0, t: 1 });
  return around(descent, ({ slots, current, previous, trial, iteration, context }, pass) => {
    const { accelerated, last, t } = memory;
    current.image();
    if (iteration === 0) accelerated.copy(current);
    slots.ahead.setTo(current, last / t, accelerated, current);
    slots.ahead.setTo(slots.ahead, iteration === 0 ? 0 : (last - 1) / t, current, previous);
    memory.last = t;
    memory.t = (1 + Math.sqrt(1 + 4 * t * t)) / 2;
    slots.extrapolated = true;
    return after(pass(state), () => {
      trial.image();
      accelerated.copy(trial);
      slots.extrapolated = false;
      return after(pass(state), () => {
        slots.slack = Math.sqrt(context.vector.squaredDistance(trial.x, current.x)) / slots.step;
        if (accelerated.objective() < trial.objective()) trial.copy(accelerated);
      });
    });
  });
}
