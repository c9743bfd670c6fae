// The two half-steps of a primal-dual method, and the control of their lengths τ and σ.
import type { Stage } from '../../../core/contracts/algorithm.js';
import { stage } from '../../../core/stage.js';
import { expectProven } from '../momentum.js';
import { PrimalDualState } from './state.js';

/** y = prox_{σh*}(from + σB·point) for every term, into `current`, which may hold `from` itself. */
export function ascend(
  state: PrimalDualState,
  from: readonly Float64Array[],
  point: Float64Array,
  dualStep: number,
): void {
  const { form, weights, scratch, measured, slots, context } = state;
  const { vector } = context;
  let mismatch = 0;
  let size = 0;
  form.terms.forEach(({ fn, operator }, i) => {
    const [sigma, next, y] = [dualStep * weights[i], scratch.duals[i], slots.current.duals[i]];
    operator.apply(next, point);
    size += weights[i] * vector.dot(next, next);
    if (fn.conjugate?.prox) {
      vector.combine(next, 1, from[i], sigma, next);
      fn.conjugate.prox(next, next, sigma);
      mismatch += vector.squaredDistance(next, from[i]) / weights[i];
      y.set(next);
    } else {
      // Moreau's identity: y = from + σ(B·point − z), where z is the prox of h/σ at from/σ + B·point.
      const z = scratch.spares[i];
      vector.combine(z, 1 / sigma, from[i], 1, next);
      fn.prox!(z, z, 1 / sigma);
      mismatch += (sigma ** 2 * vector.squaredDistance(next, z)) / weights[i];
      vector.addDifference(y, from[i], sigma, next, z);
    }
  });
  measured.mismatch = Math.sqrt(mismatch) / dualStep;
  measured.image = Math.sqrt(size);
  state.updatePull();
}

/** Records the residuals ‖Δy‖/σ and move/τ of an iteration; `slope` is the size of ∇f, where there is one. */
export function recordResiduals(
  { balance, measured }: PrimalDualState,
  move: number,
  primalStep: number,
  slope = 0,
): void {
  balance.record(measured.mismatch, measured.image, move / primalStep, Math.max(measured.pull, slope));
}

/** The state of Chambolle and Pock's method and its kin: σ is the balance's penalty, and τ = product/σ. */
export class HybridGradientState extends PrimalDualState {
  /** τσ */
  product = 0.99 / this.squaredNorm;
  /** With μ > 0 the steps are accelerated: θ = 1/√(1 + 2μτ), then τ ← θτ and σ ← σ/θ. */
  convexity = 0;

  get tau(): number {
    return this.product / this.balance.penalty;
  }

  get theta(): number {
    return 1 / Math.sqrt(1 + 2 * this.convexity * this.tau);
  }

  /** Sets τσ. The allowance is that of an estimated norm. */
  setProduct(product: number): void {
    this.product = product;
    expectProven(
      this.context,
      product * this.squaredNorm <= 1.003,
      `steps with τσ‖B‖² ≤ 1, and here that is ${product * this.squaredNorm}`,
    );
  }
}

/** x = prox_{τg}(x⁻ − τB*ȳ), where ȳ is the last y, or 2y − y⁻ when the dual step has come first. */
export function primalStep({ extrapolated = false } = {}): Stage<HybridGradientState> {
  return stage(({ slots: { current, last }, form, tau, context: { vector } }) => {
    if (extrapolated) vector.combine(current.x, -2 * tau, current.pull, tau, last.pull);
    vector.combine(current.x, 1, last.x, extrapolated ? 1 : -tau, extrapolated ? current.x : last.pull);
    return form.regularizer.prox!(current.x, current.x, tau);
  });
}

/** y = prox_{σh*}(y⁻ + σB·x̄), where x̄ is the last x, the new one, or x + θ(x − x⁻). */
export function dualStep(at: 'last' | 'new' | 'extrapolated'): Stage<HybridGradientState> {
  return stage((state) => {
    const { current, last } = state.slots;
    const { theta } = state;
    if (at === 'extrapolated')
      state.context.vector.addDifference(state.scratch.x, current.x, theta, current.x, last.x);
    ascend(
      state,
      last.duals,
      at === 'extrapolated' ? state.scratch.x : at === 'new' ? current.x : last.x,
      state.balance.penalty / theta,
    );
  });
}

/** Measures the iteration, and chooses the next steps. `carryDual` scales y with σ, which keeps y/σ as it is. */
export function adaptSteps({ carryDual = false } = {}): Stage<HybridGradientState> {
  return stage((state) => {
    const { balance, slots, context } = state;
    const { vector } = context;
    recordResiduals(state, Math.sqrt(vector.squaredDistance(slots.current.x, slots.last.x)), state.tau);
    if (state.convexity > 0) return void (balance.penalty /= state.theta);
    const factor = balance.retune();
    if (carryDual && factor !== 1)
      for (const dual of [slots.current.y, slots.current.pull]) vector.scale(dual, factor, dual);
  });
}

/** x = x⁻ + γ(x − x⁻) − γτB*(y − y⁻): the multiplier step of an ADMM on the dual problem. */
export function correctPrimal(gamma: number): Stage<HybridGradientState> {
  return stage(({ slots: { current, last }, tau, context: { vector } }) => {
    vector.addDifference(current.x, current.x, -tau, current.pull, last.pull);
    vector.addDifference(current.x, last.x, gamma, current.x, last.x);
  });
}
