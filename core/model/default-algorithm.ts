import type { Spec } from '../contracts/plugin.js';
import type { CompositeModel, Model } from '../contracts/problem.js';
import { builtIn } from '../spec.js';

/** Whether the model is a generalised linear model with an ℓ1 penalty on a stored matrix. */
function isPenalisedRegression({ smooth, regularizer, composite }: CompositeModel): boolean {
  const { operator, outer } = smooth?.composed ?? {};
  return Boolean(
    composite.length === 0 &&
    operator?.matrix &&
    outer?.curvature &&
    outer.properties?.convex &&
    regularizer?.elasticNet,
  );
}

/** Coordinates mind no column's size. A wide matrix is left to gradients, which find the solution of least norm. */
function isTallLeastSquares({ smooth, regularizer }: CompositeModel): boolean {
  const { operator, outer } = smooth?.composed ?? {};
  const matrix = operator?.matrix;
  return Boolean(
    !regularizer && outer?.hessian && outer.curvature && matrix && matrix.rows >= matrix.columns,
  );
}

function nameFor(model: Model): string {
  if (model.form === 'inclusion') {
    const allResolve = model.inclusion.every((operator) => operator.resolvent);
    if (allResolve) return 'douglas-rachford';
    return model.inclusion.length === 1 ? 'inertial-relaxed-hpp' : 'inexact-douglas-rachford';
  }
  if (model.form === 'blocks') {
    if (model.coupling) return 'scli-admm';
    if (model.blocks.some((block) => block.set)) return 'distributed-douglas-rachford';
    return model.blocks.length <= 2 ? 'admm' : 'jacobi-proximal-admm';
  }
  const { smooth, regularizer, composite } = model;
  if (composite.length > 0)
    return !smooth || smooth.prox || smooth.composed?.outer.prox ? 'chambolle-pock' : 'pd3o';
  if (isPenalisedRegression(model) || isTallLeastSquares(model)) return 'working-set';
  if (smooth && !smooth.gradient) return 'admm';
  // Momentum has no theory around a denoiser.
  return regularizer?.properties?.accuracy === 'heuristic' ? 'forward-backward' : 'fista';
}

/** The algorithm that suits a model's structure best. */
export function defaultAlgorithm(model: Model): Spec {
  return builtIn(nameFor(model));
}
