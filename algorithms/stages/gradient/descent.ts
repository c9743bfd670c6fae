// The proximal gradient step, from `base` to `trial`, and its acceptance.
import { pipe } from 'rxjs';
import type { Stage } from '../../../core/contracts/algorithm.js';
import type { Spec } from '../../../core/contracts/plugin.js';
import type { Term } from '../../../core/contracts/term.js';
import { option, z } from '../../../core/schema.js';
import { builtIn } from '../../../core/spec.js';
import { stage } from '../../../core/stage.js';
import { repeatWhile } from '../control.js';
import type { GradientState } from './state.js';

const MOST_TRIALS = 100;

/** A step rule, or a fixed step. */
export type Step = Spec | number;

export const stepOption = z
  .union([z.number().positive(), option.spec('step')])
  .describe('a step rule, or a fixed step')
  .optional();

/** A fixed step where there is one. */
export function fixedStep({ smooth }: GradientState, factor = 1): Spec {
  return smooth.lipschitz ? builtIn('fixed', { factor }) : builtIn('backtracking');
}

/** Backtracking finds longer steps, but the fixed points of a non-convex prox or a denoiser depend on the step. */
export function defaultStep(state: GradientState): Spec {
  const { convex, accuracy } = state.regularizer.properties ?? {};
  return convex === false || accuracy === 'heuristic' ? fixedStep(state) : builtIn('backtracking');
}

/** trial = base − step·∇f(base) */
export function forward(): Stage<GradientState> {
  return stage(({ context, base, trial, step }) => {
    context.vector.combine(trial.x, 1, base.x, -step, base.gradient());
    trial.moved();
  });
}

/** trial = the prox of step·g at trial; `term` takes the place of g. */
export function backward(term?: Pick<Term, 'prox'>): Stage<GradientState> {
  return stage(({ regularizer, trial, step }) => {
    trial.moved();
    return (term ?? regularizer).prox!(trial.x, trial.x, step);
  });
}

/** Runs `attempt` with the rule's step, and again with each shorter one that the rule asks for. */
export function searchStep(
  state: GradientState,
  step: Step,
  attempt: Stage<GradientState>,
): Stage<GradientState> {
  const { context, smooth, regularizer, slots } = state;
  const rule = context.plugin('step', typeof step === 'number' ? builtIn('fixed', { step }) : step, {
    smooth,
    regularizer,
  });
  const propose = stage<GradientState>(() => {
    slots.step = rule.propose(state);
  });
  if (!rule.revise) return pipe(propose, attempt);
  return pipe(
    propose,
    repeatWhile(attempt, (_, trials) => {
      const shorter = trials < MOST_TRIALS ? rule.revise?.(state) : undefined;
      slots.step = shorter ?? slots.step;
      return shorter !== undefined;
    }),
  );
}

/** ‖∇f(0)‖ measures the data and not the start, so a warm start is held to the same standard as a cold one. */
function gradientScale({ context, base, previous: spare }: GradientState): number {
  spare.x.fill(0);
  spare.moved();
  const sizeAt = (point: typeof base): number =>
    context.uncounted(() => context.vector.norm(point.gradient()));
  const atZero = context.vector.maxAbs(base.x) === 0 ? 0 : sizeAt(spare);
  return atZero > 0 && atZero < Infinity ? atZero : sizeAt(base);
}

/** Accepts the trial as the new iterate. The residual is the gradient mapping ‖trial − base‖/step. */
export function advance(): Stage<GradientState> {
  return stage((state) => {
    const { slots, residual, base, trial, step, context } = state;
    // A step too short to change x is no sign of convergence.
    const move = Math.sqrt(context.vector.squaredDistance(trial.x, base.x));
    residual.size =
      (move === 0 ? (Number.EPSILON / 4) * context.vector.norm(trial.x) : move) / Math.abs(step) +
      slots.slack;
    residual.scale ||= gradientScale(state) || residual.size;
    const { previous, current } = slots;
    slots.previous = current;
    slots.current = trial;
    slots.trial = previous;
    slots.extrapolated = false;
    slots.slack = 0;
  });
}
