import type { Context } from '../../../core/contracts/context.js';
import type { Operator } from '../../../core/contracts/operator.js';
import { MOST_NEWTON_STEPS, newtonStep, type Constraint, type Correction } from './correction.js';

/** Residuals are driven to this fraction of ‖A‖‖q‖ + ‖b‖, safely above their own rounding. */
const ACCURACY = 1e-13;
/** Each Newton step is solved this much better than the last one missed the radius. */
const FORCING = 1e-3;

const mostSteps = ({ domain, range }: Operator): number =>
  Math.min(100 + 20 * Math.min(domain.size, range.size), 20_000);

function warnUnsettled(operator: Operator, context: Context): void {
  context.warn(
    'inexact-prox',
    `conjugate gradients had not settled after ${mostSteps(operator)} steps, as A is ill-conditioned. Try method: 'direct'.`,
  );
}

/**
 * The point of A's range nearest to b, by conjugate gradients on the least-squares problem; nothing as soon
 * as a point strictly inside the radius turns up.
 */
function nearestInRange({ operator, b, radius }: Constraint, context: Context): Float64Array | undefined {
  const { vector } = context;
  const scratch = context.workspace.scope();
  const [slope, direction] = [0, 1].map(() => scratch.allocate(operator.domain.size));
  const [residual, image] = [0, 1].map(() => scratch.allocate(b.length));
  const nearest = context.allocate(b.length);
  const [norm, size] = [context.norm(operator), vector.norm(b)];
  residual.set(b);
  let length = size;
  for (let count = 0, last = Infinity; length >= radius; count++) {
    operator.adjoint(slope, residual);
    const squared = vector.dot(slope, slope);
    if (length <= ACCURACY * size || Math.sqrt(squared) <= ACCURACY * norm * length) break;
    if (count === mostSteps(operator)) {
      warnUnsettled(operator, context);
      break;
    }
    vector.combine(direction, 1, slope, squared / last, direction);
    operator.apply(image, direction);
    vector.combine(nearest, 1, nearest, squared / vector.dot(image, image), image);
    vector.combine(residual, 1, residual, -squared / vector.dot(image, image), image);
    [last, length] = [squared, vector.norm(residual)];
  }
  scratch.release();
  return length < radius ? undefined : nearest;
}

/** Conjugate gradients on (shift·I + AA*)w = rhs, from the given w unless 0 is a better start. */
function rowSolver(operator: Operator, context: Context) {
  const { vector, allocate } = context;
  const [residual, direction, product] = [0, 1, 2].map(() => allocate(operator.range.size));
  const between = allocate(operator.domain.size);
  const multiply = (y: Float64Array, shift: number): void => {
    operator.adjoint(between, y);
    operator.apply(product, between);
    vector.combine(product, 1, product, shift, y);
  };
  return (w: Float64Array, rhs: Float64Array, shift: number, tolerance: number): void => {
    residual.set(rhs);
    if (vector.maxAbs(w) !== 0) {
      multiply(w, shift);
      if (vector.squaredDistance(rhs, product) < vector.dot(rhs, rhs))
        vector.combine(residual, 1, rhs, -1, product);
      else w.fill(0);
    }
    direction.fill(0);
    for (let count = 0, last = Infinity; count < mostSteps(operator); count++) {
      const squared = vector.dot(residual, residual);
      if (!(Math.sqrt(squared) > tolerance)) return;
      vector.combine(direction, 1, residual, squared / last, direction);
      multiply(direction, shift);
      const step = squared / vector.dot(direction, product);
      vector.combine(w, 1, w, step, direction);
      vector.combine(residual, 1, residual, -step, product);
      last = squared;
    }
    warnUnsettled(operator, context);
  };
}

/** Newton's method on λ around conjugate gradients, both starting where the last projection ended. */
export function iterativeCorrection(constraint: Constraint, context: Context): Correction {
  const { operator, b } = constraint;
  const { vector, allocate } = context;
  const nearest = context.uncounted(() => nearestInRange(constraint, context));
  const norm = context.norm(operator);
  const size = vector.norm(b);
  const solveRows = rowSolver(operator, context);
  const state = context.slots({ lambda: 0 });
  const damped = allocate(b.length);
  const [first, second] = [0, 1].map(() => allocate(operator.domain.size));

  /** ⟨AA*e, (I + λAA*)⁻¹e⟩ for e = w/λ; a rough solve is enough for a Newton step. */
  const descentAt = (w: Float64Array, lambda: number): number => {
    solveRows(damped.fill(0), w, 1 / lambda, FORCING * vector.norm(w));
    operator.adjoint(first, w);
    operator.adjoint(second, damped);
    return vector.dot(first, second) / lambda / lambda / lambda;
  };
  return {
    method: 'conjugate gradients',
    target: nearest ?? b,
    radius: nearest ? 0 : constraint.radius,
    tolerance: 1e-8,
    solve(w, residual, radius, length) {
      const finest = ACCURACY * (norm * length + size);
      if (radius <= finest) {
        solveRows(w, residual, 0, finest);
        return Infinity;
      }
      operator.adjoint(first, residual);
      const lowest = newtonStep(vector.norm(residual), vector.dot(first, first), radius);
      let lambda = Math.max(state.lambda, lowest);
      let tolerance = Math.max(FORCING * radius, finest);
      for (let count = 0; count < MOST_NEWTON_STEPS; count++) {
        solveRows(w, residual, 1 / lambda, tolerance);
        const reached = vector.norm(w) / lambda;
        const miss = Math.abs(reached - radius);
        if (tolerance === finest && !(miss > 4 * finest)) return (state.lambda = lambda);
        // A miss within the error of the solve says nothing about λ.
        if (miss > tolerance)
          lambda = Math.max(lambda + newtonStep(reached, descentAt(w, lambda), radius), lowest);
        tolerance = Math.max(FORCING * Math.min(miss, radius), finest);
      }
      warnUnsettled(operator, context);
      return lambda;
    },
  };
}
