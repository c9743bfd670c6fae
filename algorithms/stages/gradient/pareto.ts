// min ‖x‖₁ subject to ‖Ax − b‖ ≤ σ, through least squares on ℓ1 balls whose radius τ rises to the optimal value.
import type { Estimate, Setting, Stage } from '../../../core/contracts/algorithm.js';
import type { Context } from '../../../core/contracts/context.js';
import type { CompositeModel } from '../../../core/contracts/problem.js';
import type { Term } from '../../../core/contracts/term.js';
import { nameOf } from '../../../core/context/adopt.js';
import { unsuitable } from '../../../core/needs.js';
import { builtIn } from '../../../core/spec.js';
import { stage } from '../../../core/stage.js';
import { demandSoleConstraint, type ResidualConstraint } from '../../forms/constraint.js';
import { GradientState } from './state.js';

/** The indicator of ‖x‖₁ ≤ ball.radius, for a radius that changes. */
function growingBall(ball: { radius: number }, context: Context): Term {
  const unit = context.term(builtIn('l1-ball', { radius: 1 }));
  return {
    value: () => 0,
    prox(out, x) {
      context.vector.scale(out, 1 / (ball.radius || 1), x);
      unit.prox!(out, out, 1);
      context.vector.scale(out, ball.radius, out);
    },
  };
}

export class ParetoState extends GradientState {
  constructor(
    context: Context,
    setting: Setting,
    readonly constraint: ResidualConstraint,
    /** The weight w of the objective w‖x‖₁. */
    readonly weight: number,
    readonly ball: { radius: number; multiplier: Float64Array },
  ) {
    const { operator, b } = constraint;
    const smooth = context.term(builtIn('least-squares', { A: operator, b: { ...operator.range, data: b } }));
    super(context, setting, { smooth, regularizer: growingBall(ball, context) });
  }

  override estimate(): Estimate {
    return { x: this.current.x, multiplier: this.ball.multiplier };
  }
}

export function paretoState(context: Context, setting: Setting): ParetoState {
  const constraint = demandSoleConstraint(context, setting.model);
  const { regularizer, space } = setting.model as CompositeModel;
  if (!regularizer || nameOf(regularizer) !== 'l1' || !regularizer.properties?.symmetric)
    throw unsuitable(context, 'an unweighted ℓ1 norm as the objective');
  const unit = context.allocate(space.size).fill(1, 0, 1);
  const ball = context.slots({ radius: 0, multiplier: context.allocate(constraint.b.length) });
  return new ParetoState(context, setting, constraint, regularizer.value!(unit), ball);
}

/**
 * Newton's step on the Pareto curve. Its dual form (−⟨r, b⟩ − σ‖r‖)/‖A*r‖∞ is a lower bound on the optimum
 * wherever x is, so τ cannot overshoot however roughly a ball has been solved.
 */
export function raiseRadius(): Stage<ParetoState> {
  return stage((state) => {
    const { context, current, constraint, ball, weight, slots } = state;
    const { vector } = context;
    const { b, radius: sigma } = constraint;
    const gradient = current.gradient();
    const residual = ball.multiplier;
    vector.combine(residual, 1, current.image(), -1, b);
    const misfit = vector.norm(residual);
    let steepest = vector.maxAbs(gradient);
    if (context.space.complex)
      for (let j = 0; j < gradient.length; j += 2)
        steepest = Math.max(steepest, Math.hypot(gradient[j], gradient[j + 1]));
    // A vanishing slope with a misfit left means that no x meets the constraint.
    if (!(steepest > 1e-12 * misfit * context.norm(constraint.operator))) return void residual.fill(0);
    const bound = (-vector.dot(residual, b) - sigma * misfit) / steepest;
    const newton = ((misfit - sigma) * misfit) / steepest;
    if (bound - ball.radius >= 0.5 * newton) ball.radius = Math.max(ball.radius, bound);
    vector.scale(residual, weight / steepest, residual);
    slots.slack = Math.max(0, misfit - sigma) * context.norm(constraint.operator);
  });
}
