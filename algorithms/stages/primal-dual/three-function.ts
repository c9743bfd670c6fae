// Two outer splittings of f + g + h∘B, and two warm-started inner solvers for the prox of γ(g + h∘B) at u.
import { after } from '../../../core/after.js';
import type { Setting, Stage } from '../../../core/contracts/algorithm.js';
import type { Context } from '../../../core/contracts/context.js';
import { demand } from '../../../core/needs.js';
import { builtIn } from '../../../core/spec.js';
import { stage } from '../../../core/stage.js';
import { primalDualForm } from '../../forms/primal-dual.js';
import { repeatWhile } from '../control.js';
import { expectProven } from '../momentum.js';
import { PrimalDualState, type PrimalDualPoint } from './state.js';
import { ascend, recordResiduals } from './steps.js';

/** The inner iterate v, and the z of the three-operator splitting. */
const innerOf = (point: PrimalDualPoint): Float64Array => point.extra(0);
const governorOf = (point: PrimalDualPoint): Float64Array => point.extra(1);

/** y is the true dual variable in all four schemes; the paper's primal-dual forms store γ times it. */
export class ThreeFunctionState extends PrimalDualState {
  /** The point u whose prox the inner solver seeks. */
  readonly target: Float64Array;
  /** ‖∇f‖, and ‖Δv‖ of the last inner step. */
  readonly sizes = { slope: 0, innerMove: 0 };

  /** The balance's penalty is 1/(γ‖B‖²). It adapts only where no smooth term bounds γ. */
  constructor(context: Context, setting: Setting, step: number | undefined) {
    const form = primalDualForm(context, setting.model, 'gradient');
    const { smooth } = form;
    if (smooth && step === undefined)
      demand(context, smooth, 'the smooth term, when no step is given,', ['lipschitz']);
    const lipschitz = smooth?.lipschitz?.() ?? 0;
    // Relaxation by ρ is safe below 2 − γL/2.
    const room = Math.min(Math.max(2 - (setting.relaxation ?? 1), 0.05), 1);
    const fixed = step ?? (lipschitz > 0 ? (1.9 * room) / lipschitz : undefined);
    super(context, setting, form, {
      dualStep: fixed === undefined ? builtIn('adaptive-primal-dual') : 1,
      extras: 2,
    });
    if (fixed !== undefined) this.balance.penalty = 1 / (fixed * this.squaredNorm);
    expectProven(
      context,
      this.gamma * lipschitz < 2 * room,
      `steps below ${2 * room}/L = ${(2 * room) / lipschitz}`,
    );
    context.note('step', this.gamma);
    this.target = context.allocate(setting.model.space.size);
    const { current } = this.slots;
    innerOf(current).set(current.x);
    governorOf(current).set(current.x);
    if (setting.start.x && smooth) {
      // At a solution z = x − γ(∇f + B*y), whose prox is x.
      smooth.gradient!(this.target, current.x);
      context.vector.combine(this.target, 1, this.target, 1, current.pull);
      if (setting.start.multiplier ?? this.form.terms.length === 0)
        context.vector.combine(governorOf(current), 1, current.x, -this.gamma, this.target);
    }
  }

  /** The outer step γ. */
  get gamma(): number {
    return 1 / (this.balance.penalty * this.squaredNorm);
  }

  /** target = from − γ∇f(at) */
  descend(from: Float64Array, at: Float64Array): void {
    const { vector } = this.context;
    const gradient = this.scratch.x;
    if (this.form.smooth) this.form.smooth.gradient!(gradient, at);
    else gradient.fill(0);
    this.sizes.slope = vector.norm(gradient);
    vector.combine(this.target, 1, from, -this.gamma, gradient);
  }
}

type Step = Stage<ThreeFunctionState>;

/** The inner solver starts from the last y and its pull. */
function carryDual({ slots: { current, last } }: ThreeFunctionState): void {
  current.y.set(last.y);
  current.pull.set(last.pull);
}

/** An outer splitting: what it asks of the inner solver, and what it does with the answer v. */
export interface Outer {
  /** Whether the inner solver's prox includes g. */
  readonly withRegularizer: boolean;
  readonly pose: () => Step;
  readonly adopt: () => Step;
}

function measure(state: ThreeFunctionState, from: Float64Array): void {
  const { current, last } = state.slots;
  const { squaredDistance } = state.context.vector;
  const move = Math.sqrt(
    Math.max(squaredDistance(innerOf(current), from), squaredDistance(innerOf(current), innerOf(last))),
  );
  recordResiduals(state, move, state.gamma, state.sizes.slope);
  const factor = state.balance.retune();
  // z − x is γ times a subgradient of g.
  if (factor !== 1)
    for (const point of [current, last])
      state.context.vector.addDifference(
        governorOf(point),
        current.x,
        1 / factor,
        governorOf(point),
        current.x,
      );
}

/** u = x − γ∇f(x); then x = v. */
export const forwardBackwardOuter: Outer = {
  withRegularizer: true,
  pose: () =>
    stage((state) => {
      const { current, last } = state.slots;
      carryDual(state);
      innerOf(current).set(last.x);
      state.descend(last.x, last.x);
    }),
  adopt: () =>
    stage((state) => {
      const { current, last } = state.slots;
      current.x.set(innerOf(current));
      measure(state, last.x);
    }),
};

/** x = prox_{γg}(z), u = 2x − z − γ∇f(x); then z += v − x. */
export const threeOperatorOuter: Outer = {
  withRegularizer: false,
  pose: () =>
    stage((state) => {
      const { current, last } = state.slots;
      carryDual(state);
      innerOf(current).set(innerOf(last));
      return after(state.form.regularizer.prox!(current.x, governorOf(last), state.gamma), () => {
        state.context.vector.combine(state.target, 2, current.x, -1, governorOf(last));
        state.descend(state.target, current.x);
      });
    }),
  adopt: () =>
    stage((state) => {
      const { current, last } = state.slots;
      state.context.vector.addDifference(
        governorOf(current),
        governorOf(last),
        1,
        innerOf(current),
        current.x,
      );
      measure(state, current.x);
    }),
};

/** v = prox_{γg}(u − γB*y), the primal point of the present y. */
export function primalOfDual({ withRegularizer }: Outer): Step {
  return stage(({ slots: { current }, target, gamma, form, context }) => {
    const v = innerOf(current);
    context.vector.combine(v, 1, target, -gamma, current.pull);
    return withRegularizer ? form.regularizer.prox!(v, v, gamma) : undefined;
  });
}

/** y ← prox_{(λ/γ)h*}(y + (λ/γ)Bv) */
export function dualAscent(lambda: number): Step {
  return stage((state) => {
    const { current } = state.slots;
    ascend(state, current.duals, innerOf(current), lambda / state.gamma);
    state.sizes.innerMove = lambda * Math.sqrt(state.squaredNorm) * state.measured.mismatch;
  });
}

/** v⁺ = prox_{τγg/(1+τ)}((v + τu − τγB*y)/(1 + τ)), then y ← prox_{(σ/γ)h*}(y + (σ/γ)B(2v⁺ − v)). */
export function primalDualStep({ withRegularizer }: Outer, tau: number, sigma: number): Step {
  return stage((state) => {
    const { slots, target, gamma, form, scratch, context } = state;
    const { vector } = context;
    const [v, old] = [innerOf(slots.current), scratch.x];
    old.set(v);
    vector.combine(v, tau / (1 + tau), target, (-tau * gamma) / (1 + tau), slots.current.pull);
    vector.combine(v, 1, v, 1 / (1 + tau), old);
    return after(withRegularizer && form.regularizer.prox!(v, v, (tau * gamma) / (1 + tau)), () => {
      const move = Math.sqrt(vector.squaredDistance(v, old));
      vector.combine(old, 2, v, -1, old);
      ascend(state, slots.current.duals, old, sigma / gamma);
      state.sizes.innerMove = move + sigma * Math.sqrt(state.squaredNorm) * state.measured.mismatch;
    });
  });
}

/** A fixed number of inner steps, or as many as a summable schedule of tolerances asks. */
export type InnerCount = number | { readonly decay: number; readonly most: number };

/** With a schedule, iteration k's inner steps go on until one moves less than the run's first did, over k^decay. */
export function innerLoop(
  { context, sizes, setting }: ThreeFunctionState,
  count: InnerCount,
  step: Step,
): Step {
  if (typeof count === 'number') return count === 1 ? step : repeatWhile(step, (_, passes) => passes < count);
  const first = context.slots({ move: 0 });
  return repeatWhile(step, (_, passes) => {
    first.move ||= sizes.innerMove;
    return passes < count.most && sizes.innerMove > first.move / (setting.clock.iteration + 1) ** count.decay;
  });
}
