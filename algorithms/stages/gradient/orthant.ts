// While the signs of x stand still, an ℓ1 problem is a smooth one. These stages make use of that.
import type { Stage } from '../../../core/contracts/algorithm.js';
import type { ElasticNetForm } from '../../../core/contracts/term.js';
import { stage } from '../../../core/stage.js';
import { steepestDescent } from './curvature.js';
import type { GradientState } from './state.js';

/** Carried products drift by rounding, so they are computed afresh at least this often. */
const REFRESH_EVERY = 100;
/** Below this fraction of ∇f(0) the reduced gradient is noise, and extrapolating would throw x away. */
const NOISE = 1e-13;

/** Signs matter only where the penalty has a kink. */
function sameSigns({ thresholds, nonnegative }: ElasticNetForm, x: Float64Array, y: Float64Array): boolean {
  for (let j = 0; j < x.length; j++)
    if (Math.sign(x[j]) !== Math.sign(y[j]) && (nonnegative || thresholds[j] > 0)) return false;
  return true;
}

/** After a Cauchy step that keeps the signs, trial = base − step·r, whose image is known from the step rule's Ar. */
export function reuseImage({ regularizer, context }: GradientState): Stage<GradientState> {
  const form = regularizer.elasticNet!;
  // With a ridge the prox is not a step along r.
  const applies = context.vector.maxAbs(form.ridges) === 0;
  return stage(({ base, trial, probe, step, iteration, smooth }) => {
    if (
      !applies ||
      !smooth.composed ||
      probe.iteration !== iteration ||
      (iteration + 1) % REFRESH_EVERY === 0
    )
      return;
    if (!sameSigns(form, trial.x, base.x)) return;
    context.vector.combine(trial.cached.image, 1, base.image(), -step, probe.image);
    trial.known.image = true;
  });
}

/**
 * Zhang and Hager's non-monotone search along the segment from base to trial, at no product: it halves the
 * move until F is below a decaying average of its past values.
 */
export function searchSegment(
  { context }: GradientState,
  decay = 0.85,
  decrease = 1e-3,
): Stage<GradientState> {
  const { vector } = context;
  const average = context.slots({ value: 0, weight: 0 });
  return stage((state) => {
    const { base, trial, slots } = state;
    const objective = base.objective();
    // A start outside the domain has no objective to compare with.
    if (objective === Infinity) return;
    average.weight = decay * average.weight + 1;
    average.value += (objective - average.value) / average.weight;
    const gradient = base.gradient();
    const penaltyChange = trial.objective() - trial.value() - (objective - base.value());
    const promised = Math.min(
      0,
      vector.dot(gradient, trial.x) - vector.dot(gradient, base.x) + penaltyChange,
    );
    const allowed = Math.max(average.value, objective) + 1e-14 * Math.abs(average.value);
    for (
      let length = 1;
      length > 1e-18 && trial.objective() > allowed + decrease * length * promised;
      length /= 2
    ) {
      trial.setTo(base, 0.5, trial, base);
      slots.step /= 2;
      state.restart();
    }
  });
}

/** The method of parallel tangents: on a fixed sign pattern it turns Cauchy steps into conjugate gradients. */
export function partan(state: GradientState): Stage<GradientState> {
  const { context, regularizer, smooth } = state;
  const { vector, allocate } = context;
  const form = regularizer.elasticNet!;
  const applies = smooth.hessian !== undefined && vector.maxAbs(form.ridges) === 0;
  const reduced = context.slots({
    now: allocate(state.current.x.length),
    before: allocate(state.current.x.length),
  });
  return stage(({ previous, current, trial, slots, residual, iteration }) => {
    [reduced.now, reduced.before] = [reduced.before, reduced.now];
    const { now, before } = reduced;
    steepestDescent(now, state, current);
    const fresh = slots.restarted || iteration === 0;
    slots.restarted = false;
    if (!applies || fresh || vector.norm(now) <= NOISE * residual.scale) return;
    if (!sameSigns(form, trial.x, current.x) || !sameSigns(form, current.x, previous.x)) return;

    const [gradient, nextGradient] = [current.gradient(), trial.gradient()];
    let along = 0;
    let bound = Infinity;
    let blocking = -1;
    for (let j = 0; j < now.length; j++) {
      const kinked = form.nonnegative || form.thresholds[j] > 0;
      const moving = current.x[j] !== 0 || !kinked;
      along += before[j] * (now[j] + (moving ? nextGradient[j] - gradient[j] : 0));
      if (moving && kinked && trial.x[j] / previous.x[j] < bound)
        [bound, blocking] = [trial.x[j] / previous.x[j], j];
    }
    const beta = Math.min(along / vector.dot(before, before), bound);
    if (!(beta < 1)) return;
    trial.setTo(trial, beta / (1 - beta), trial, previous);
    if (beta === bound) trial.x[blocking] = 0;
    if ((iteration + 1) % REFRESH_EVERY === 0) trial.moved();
  });
}
