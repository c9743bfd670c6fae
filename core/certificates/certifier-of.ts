import type { Estimate } from '../contracts/algorithm.js';
import type { Context } from '../contracts/context.js';
import type { Model, PosedProblem } from '../contracts/problem.js';
import { blockCertifier } from './blocks.js';
import type { Certifier } from './certifier.js';
import { compositeCertifier } from './composite.js';

/** An inclusion has neither objective nor constraint, so only residuals judge it. */
const inclusionCertifier: Certifier = {
  hasObjective: false,
  measure: () => ({ objective: NaN, feasibility: 0, price: 0 }),
  bound: () => undefined,
  leastViolation: () => false,
};

/** The certifier of a model's form, with whatever a ready-made problem knows better. */
export function certifierOf(
  model: Model,
  { feasiblePoint, objective, lowerBound }: PosedProblem,
  context: Context,
): Certifier {
  if (model.form === 'inclusion') return inclusionCertifier;
  const generic =
    model.form === 'blocks' ? blockCertifier(model, context) : compositeCertifier(model, context);
  const repaired = (estimate: Estimate): Estimate =>
    feasiblePoint ? { x: feasiblePoint(estimate.x), multiplier: estimate.multiplier } : estimate;
  return {
    ...generic,
    measure:
      objective && lowerBound
        ? ({ x }) => ({ objective: objective(x), feasibility: 0, price: 0 })
        : (estimate) => generic.measure(repaired(estimate)),
    ...(lowerBound && { bound: lowerBound, dualSlope: undefined }),
  };
}
