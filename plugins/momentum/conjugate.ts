import type { Context } from '../../core/contracts/context.js';
import type { MomentumRule, MomentumSubject } from '../../core/contracts/rules.js';
import { PluginError } from '../../core/errors.js';

/** Inner products of the gradient d, the one before it d⁻, their difference Δ and the last direction p. */
interface Products {
  /** ‖d‖² */
  readonly squared: number;
  /** ‖d⁻‖² */
  readonly lastSquared: number;
  /** ⟨d, Δ⟩ */
  readonly alongChange: number;
  /** ⟨p, Δ⟩ */
  readonly curvature: number;
}

/** A nonlinear conjugate-gradient rule; its coefficient is 0 at first, and wherever it would divide by 0. */
export function conjugateRule(
  context: Context,
  { size, hasGradients }: MomentumSubject,
  formula: (products: Products) => number,
): MomentumRule {
  if (!hasGradients)
    throw new PluginError(
      context.invalid('this rule needs gradients, which only the gradient methods have.').message,
    );
  const { dot, combine } = context.vector;
  const change = context.allocate(size);
  return {
    coefficient(view) {
      const { current, previous, direction } = view.gradients!();
      combine(change, 1, current, -1, previous);
      const beta = formula({
        squared: dot(current, current),
        lastSquared: dot(previous, previous),
        alongChange: dot(current, change),
        curvature: dot(direction, change),
      });
      return view.iteration > 0 && Number.isFinite(beta) ? beta : 0;
    },
  };
}
