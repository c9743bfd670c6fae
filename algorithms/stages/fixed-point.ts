// Stages for any method whose state is one flat vector, stepped from `last` to `current`. Operator images
// are part of that vector, so no affine combination here costs a product.
import type { AlgorithmState, Setting, Stage, Variants } from '../../core/contracts/algorithm.js';
import { stage } from '../../core/stage.js';
import { inertiaBound } from './inertia-bounds.js';
import { expectProven, momentumRule, type Momentum } from './momentum.js';

export interface FlatPoint {
  readonly flat: Float64Array;
}

export interface FixedPointState<Point extends FlatPoint = FlatPoint> extends AlgorithmState {
  readonly setting: Setting;
  readonly slots: { current: Point; last: Point };
  /** The squared distance of `current` from another flat vector, where the point is spread over workers. */
  squaredDistanceFrom?(flat: Float64Array): number;
}

/** Makes the newest point the one to step from. The stages that follow write all of `current`. */
export function begin<State extends FixedPointState>(): Stage<State> {
  return stage(({ slots }) => {
    const { current, last } = slots;
    slots.current = last;
    slots.last = current;
  });
}

const stretches = new WeakMap<FixedPointState, { inertia: number; relaxation: number }>();

/** Warns unless a method's inertia and relaxation, which may be added in either order, are proven together. */
export function expectProvenStretch(
  state: FixedPointState,
  added: { inertia?: number; relaxation?: number },
): void {
  const { inertia, relaxation } = { inertia: 0, relaxation: 1, ...stretches.get(state), ...added };
  stretches.set(state, { inertia, relaxation });
  const bound = inertiaBound(relaxation);
  const condition =
    bound > 0
      ? `inertia from 0 to below ${bound.toPrecision(4)} with a relaxation of ${relaxation}`
      : 'relaxation factors below 2';
  expectProven(state.context, inertia >= 0 && inertia < bound, condition);
}

/** A momentum rule's coefficient for a move whose squared length is found on demand. */
export function coefficientFor(
  state: FixedPointState,
  momentum: Momentum,
  size: number,
  squaredMove: () => number,
): () => number {
  const { context, setting } = state;
  const rule = momentumRule(context, momentum, { size, hasGradients: false });
  if (rule.extrapolate)
    throw context.invalid('this algorithm takes only momentum rules that give a coefficient.');
  const view = {
    get iteration() {
      return setting.clock.iteration;
    },
    squaredMove,
  };
  expectProvenStretch(state, { inertia: rule.bound ?? 0 });
  return () => rule.coefficient(view);
}

/** w ← w + α(w − w⁻) on the whole state, before the step. */
export function extrapolateState<State extends FixedPointState>(
  state: State,
  momentum: Momentum,
): Stage<State> {
  const { context, slots, setting } = state;
  const { vector } = context;
  const size = slots.current.flat.length;
  const history = context.slots({ earlier: context.allocate(size), spare: context.allocate(size) });
  const coefficient = coefficientFor(
    state,
    momentum,
    size,
    () =>
      state.squaredDistanceFrom?.(history.earlier) ??
      vector.squaredDistance(slots.current.flat, history.earlier),
  );
  return stage(() => {
    const { flat } = slots.current;
    if (setting.clock.iteration === 0) history.earlier.set(flat);
    const alpha = coefficient();
    const { earlier, spare } = history;
    spare.set(flat);
    if (alpha !== 0) vector.addDifference(flat, flat, alpha, flat, earlier);
    history.earlier = spare;
    history.spare = earlier;
  });
}

/**
 * w ← w⁻ + factor·(w − w⁻). It stands at the top of the next iteration, so that events show the output of the
 * prox, which is sparse and feasible, and not the stretched point.
 */
export function relaxState<State extends FixedPointState>(state: State, factor: number): Stage<State> {
  const { context } = state;
  expectProvenStretch(state, { relaxation: factor });
  return stage(({ slots: { current, last }, setting }) => {
    if (setting.clock.iteration > 0)
      context.vector.addDifference(current.flat, current.flat, factor - 1, current.flat, last.flat);
  });
}

export const DEFAULT_INERTIA = 0.2;

/** The variants of an assembly that begins with the places `relaxation` and `inertia`. */
export function fixedPointVariants<State extends FixedPointState>(
  _options: unknown,
  state: State,
): Variants<State> {
  return {
    inertia: (rule = DEFAULT_INERTIA) => ({ replace: { inertia: extrapolateState(state, rule) } }),
    relaxation: (factor) => ({ replace: { relaxation: relaxState(state, factor) } }),
  };
}
