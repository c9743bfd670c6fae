// An inner solver that is cut short by an acceptance rule, and the outer step that makes up for its error.
import { after } from '../../../core/after.js';
import type { Stage } from '../../../core/contracts/algorithm.js';
import type { AcceptanceRule, AcceptanceView } from '../../../core/contracts/rules.js';
import { stage } from '../../../core/stage.js';
import { repeatWhile } from '../control.js';
import type { InexactState } from './inexact-state.js';

/** An inner gradient this small against the multiplier is rounding, whatever the rule says. */
const NOISE = 1e-15;

/** Starts the inner solver at x̂, or at the point ẑ − p̂/c whose resolvent is wanted. */
export function startInner(warm: boolean): Stage<InexactState> {
  return stage(({ slots: { current, last }, inner, gradient, balance, context }) => {
    if (warm) current.x.set(last.x);
    else context.vector.combine(current.x, 1, last.z, -1 / balance.penalty, last.p);
    inner.start(current.x, gradient);
  });
}

/** One inner step; then p′ = p̂ + c(x − ẑ) − y and z = prox_{g/c}(x + p′/c), or the same with p̂ for plain ADMM. */
export function innerStep(correction: AcceptanceRule['correction']): Stage<InexactState> {
  return stage(
    ({
      slots: { current, last },
      inner,
      gradient,
      trial,
      sizes,
      form,
      balance: { penalty },
      context: { vector },
    }) => {
      const { x, z, p: change } = current;
      inner.advance(x, gradient);
      vector.addDifference(trial, last.p, penalty, x, last.z);
      vector.combine(trial, 1, trial, -1, gradient);
      vector.combine(z, 1, x, 1 / penalty, correction === 'none' ? last.p : trial);
      return after(form.easy.resolvent!(z, z, 1 / penalty), () => {
        vector.combine(change, 1, trial, -1, last.p);
        vector.addDifference(change, change, -penalty, z, last.z);
        sizes.error = vector.norm(gradient);
        sizes.move = vector.norm(change);
        sizes.mismatch = penalty * Math.sqrt(vector.squaredDistance(x, z));
      });
    },
  );
}

/** Repeats `step` until the rule accepts. */
export function untilAccepted(
  rule: AcceptanceRule,
  most: number,
  step: Stage<InexactState>,
): Stage<InexactState> {
  return repeatWhile(step, ({ setting, balance, slots, gradient, sizes, trial, context }, passes) => {
    const view: AcceptanceView = {
      iteration: setting.clock.iteration,
      penalty: balance.penalty,
      x: slots.current.x,
      gradient,
      ...sizes,
    };
    if (passes < most && sizes.error > NOISE * context.vector.norm(trial) && !rule.accepts(view)) return true;
    rule.accepted?.(view);
    return false;
  });
}

/**
 * p⁺ = p̂ + c[(1 − ρθ)z + ρθx − ẑ], where θ projects on a hyperplane between the last point and the solutions; it
 * is 1 for an extragradient step. Plain ADMM takes p⁺ = p̂ + c(x − z).
 */
export function correctMultiplier(
  correction: AcceptanceRule['correction'],
  relaxation: number,
): Stage<InexactState> {
  return stage(({ slots: { current, last }, sizes, trial, balance: { penalty }, context: { vector } }) => {
    const { x, z, p } = current;
    if (correction === 'none') return vector.addDifference(p, last.p, penalty, x, z);
    // The inner step has left p′ − p̂ − c(z − ẑ) in p.
    vector.combine(trial, 1, x, -1, z);
    const projection = (penalty * vector.dot(p, trial)) / sizes.mismatch ** 2;
    const theta = correction === 'extragradient' || !Number.isFinite(projection) ? 1 : projection;
    vector.addDifference(p, last.p, penalty, z, last.z);
    vector.addDifference(p, p, penalty * relaxation * theta, x, z);
  });
}

export function adaptInexact(): Stage<InexactState> {
  return stage(({ slots: { current, last }, sizes, balance, context: { vector } }) => {
    const { penalty } = balance;
    const dual = penalty * Math.sqrt(vector.squaredDistance(current.z, last.z)) + sizes.error;
    balance.record(sizes.mismatch / penalty, vector.norm(current.z), dual, vector.norm(current.p));
    balance.retune();
  });
}
