// Where the gradient step starts, and what is done when momentum has misled it.
import { after } from '../../../core/after.js';
import type { Stage, Variants } from '../../../core/contracts/algorithm.js';
import type { MomentumView } from '../../../core/contracts/rules.js';
import { builtIn } from '../../../core/spec.js';
import { around, stage } from '../../../core/stage.js';
import { expectProven, momentumRule, type Momentum } from '../momentum.js';
import type { GradientState } from './state.js';

export interface ExtrapolationOptions {
  /** Keep the coefficient within [0, 1]; on by default. */
  readonly clamp?: boolean;
  /** What a conjugate-gradient rule is shown: ∇f, or the gradient mapping, which does vanish at a solution. */
  readonly signal?: 'gradient' | 'mapping';
  /** Its last direction: the last move over the step, or p ← −d + βp. */
  readonly direction?: 'move' | 'recursion';
}

/** The view of a momentum rule, and what to call once its coefficient is known. */
function momentumView(
  state: GradientState,
  { signal, direction: source }: ExtrapolationOptions,
): [MomentumView, (beta: number) => void] {
  const { context, regularizer } = state;
  const { vector, allocate } = context;
  const size = state.current.x.length;
  const direction =
    source === 'recursion' ? context.slots({ direction: allocate(size) }).direction : allocate(size);
  const mapping =
    signal === 'mapping' ? context.slots({ current: allocate(size), previous: allocate(size) }) : undefined;
  const gradients = (): { current: Float64Array; previous: Float64Array; direction: Float64Array } => {
    const { current, previous, step } = state;
    if (source !== 'recursion')
      vector.combine(direction, 1 / (step || 1), current.x, -1 / (step || 1), previous.x);
    if (!mapping)
      return {
        current: current.gradient(),
        previous: (state.iteration > 0 ? previous : current).gradient(),
        direction,
      };
    [mapping.current, mapping.previous] = [mapping.previous, mapping.current];
    const length = step || 1 / (state.smooth.lipschitz?.() || 1);
    vector.combine(mapping.current, 1, current.x, -length, current.gradient());
    regularizer.prox!(mapping.current, mapping.current, length);
    vector.combine(mapping.current, 1 / length, current.x, -1 / length, mapping.current);
    return { ...mapping, direction };
  };
  const view = {
    get iteration() {
      return state.iteration;
    },
    squaredMove: () => vector.squaredDistance(state.current.x, state.previous.x),
    gradients,
  };
  return [
    view,
    (beta) =>
      source === 'recursion' &&
      vector.combine(direction, beta, direction, -1, mapping?.current ?? state.current.gradient()),
  ];
}

/** base = x + β(x − x⁻), with Ax carried along, so that momentum costs no product. */
export function extrapolate(
  state: GradientState,
  momentum: Momentum,
  options: ExtrapolationOptions = {},
): Stage<GradientState> {
  const rule = momentumRule(state.context, momentum, { size: state.current.x.length, hasGradients: true });
  const [view, record] = momentumView(state, options);
  state.momentum = rule;
  return stage(({ slots, current, previous }) => {
    const { ahead } = slots;
    if (rule.extrapolate) {
      ahead.x.set(current.x);
      ahead.moved();
      slots.extrapolated = rule.extrapolate(ahead.x) && ahead.objective() < current.objective();
      return;
    }
    const proposed = rule.coefficient(view);
    const beta = slots.restarted
      ? 0
      : options.clamp === false
        ? proposed
        : Math.min(Math.max(proposed, 0), 1);
    record(beta);
    slots.restarted = false;
    slots.extrapolated = beta !== 0 && state.iteration > 0;
    current.image();
    if (slots.extrapolated) ahead.setTo(current, beta, current, previous);
  });
}

/** Drops the momentum when the step points against it: ⟨base − trial, trial − x⟩ > 0 (O'Donoghue and Candès). */
export function restartOnAscent(): Stage<GradientState> {
  return stage((state) => {
    const { context, base, trial, current, slots } = state;
    if (slots.extrapolated && context.vector.dotDifferences(base.x, trial.x, trial.x, current.x) > 0)
      state.restart();
  });
}

/** Runs `descent`, and again without momentum if the objective would rise. */
export function redoOnAscent(descent: Stage<GradientState>): Stage<GradientState> {
  return around(descent, (state, pass) =>
    after(pass(state), () => {
      if (!state.slots.extrapolated || state.trial.objective() <= state.current.objective()) return undefined;
      state.slots.extrapolated = false;
      state.momentum?.restart?.();
      return pass(state);
    }),
  );
}

/** The heavy ball: trial += β(x − x⁻), between the forward and the backward step. */
export function heavyBall(beta: number): Stage<GradientState> {
  return stage(({ context: { vector }, trial, current, previous, slots, step }) => {
    vector.addDifference(trial.x, trial.x, beta, current.x, previous.x);
    slots.slack += (beta * Math.sqrt(vector.squaredDistance(current.x, previous.x))) / step;
  });
}

/** The variants of an assembly that has the places `relaxation` and `inertia`, in that order, before its step. */
export function gradientVariants(_options: unknown, state: GradientState): Variants<GradientState> {
  return {
    inertia: (rule = builtIn('nesterov')) => ({ replace: { inertia: extrapolate(state, rule) } }),
    relaxation(factor) {
      expectProven(
        state.context,
        state.momentum ? factor <= 1 : factor < 1.5,
        'relaxation factors below 1.5, and with momentum up to 1',
      );
      const { start } = state.context.slots({ start: state.newPoint() });
      // Relaxing at the top of the next iteration leaves the prox's output, sparse and feasible, for the event.
      const relaxation = stage<GradientState>(({ current, iteration }) => {
        current.image();
        if (iteration > 0) current.setTo(current, factor - 1, current, start);
      });
      return {
        replace: { relaxation },
        after: { inertia: { remember: stage(({ base }) => start.copy(base)) } },
      };
    },
  };
}
