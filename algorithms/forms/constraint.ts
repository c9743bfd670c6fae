import type { Context } from '../../core/contracts/context.js';
import type { Operator } from '../../core/contracts/operator.js';
import type { CompositeModel, Model } from '../../core/contracts/problem.js';
import type { Term } from '../../core/contracts/term.js';
import { unsuitable } from '../../core/needs.js';
import { builtIn } from '../../core/spec.js';

/** ‖Ax − b‖ ≤ radius, the composite term at `index`. */
export interface ResidualConstraint {
  readonly index: number;
  readonly operator: Operator;
  readonly b: Float64Array;
  readonly radius: number;
}

export function findConstraint({ composite }: CompositeModel): ResidualConstraint | undefined {
  const index = composite.findIndex(({ fn }) => fn.ball && fn.centre);
  return index < 0
    ? undefined
    : {
        index,
        operator: composite[index].operator,
        b: composite[index].fn.centre!,
        radius: composite[index].fn.ball!.radius,
      };
}

/** The constraint of a problem min g(x) subject to ‖Ax − b‖ ≤ σ, which has nothing else. */
export function soleConstraint(model: Model): ResidualConstraint | undefined {
  return model.form === 'composite' && !model.smooth && model.composite.length === 1
    ? findConstraint(model)
    : undefined;
}

export function demandSoleConstraint(context: Context, model: Model): ResidualConstraint {
  const constraint = soleConstraint(model);
  if (!constraint) throw unsuitable(context, 'a problem min g(x) subject to ‖Ax − b‖ ≤ σ');
  return constraint;
}

/** The constraint's set as a function of x. */
export interface ConstraintSet extends Term {
  /** The multiplier of ‖Ax − b‖ ≤ σ that the last prox implies. */
  readonly multiplier: Float64Array;
}

export function constraintSet(context: Context, { operator, b, radius }: ResidualConstraint): ConstraintSet {
  const target = { data: b, shape: operator.range.shape, complex: operator.range.complex };
  const ball = context.term(
    builtIn('residual-ball', { A: operator, b: target, radius }),
    operator.domain,
  ) as Term & { multiplier(out: Float64Array): void };
  const { multiplier } = context.slots({ multiplier: context.allocate(b.length) });
  return {
    properties: ball.properties,
    composed: { operator, outer: { centre: b } },
    multiplier,
    prox(out, x, step) {
      ball.prox!(out, x, step);
      ball.multiplier(multiplier);
      context.vector.scale(multiplier, 1 / step, multiplier);
    },
  };
}
