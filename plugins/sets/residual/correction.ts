import type { Context } from '../../../core/contracts/context.js';
import type { Operator } from '../../../core/contracts/operator.js';

/** The constraint ‖Ax − b‖ ≤ radius. */
export interface Constraint {
  readonly operator: Operator;
  readonly b: Float64Array;
  readonly radius: number;
}

/**
 * Finds the w of a projection q − A*w. It works on an equivalent constraint ‖Ax − target‖ ≤ radius that can be
 * met; when the original cannot, it is that of the least-squares solutions.
 */
export interface Correction {
  readonly method: string;
  readonly target: Float64Array;
  readonly radius: number;
  /** The relative error of an iterative method, which starts from the w that it is given. */
  readonly tolerance?: number;
  /**
   * Solves (I/λ + AA*)w = residual for the λ that makes ‖w‖/λ = radius, and returns that λ, which is Infinity
   * for radius 0. The residual, Aq − target, is longer than the radius. `length` is ‖q‖.
   */
  readonly solve: (w: Float64Array, residual: Float64Array, radius: number, length: number) => number;
}

/** The radius that is left for the part of the residual that x can change. */
export function remainingRadius(
  { b, radius }: Constraint,
  target: Float64Array,
  { vector }: Context,
): number {
  return Math.sqrt(Math.max(radius * radius - vector.squaredDistance(b, target), 0));
}

/**
 * Newton's step on 1/‖e(λ)‖ = 1/radius for e = (I + λAA*)⁻¹r, where `descent` is ⟨AA*e, (I + λAA*)⁻¹e⟩. The
 * function is concave, so from below the steps rise to the root (Moré and Sorensen, "Computing a trust region step").
 */
export function newtonStep(length: number, descent: number, radius: number): number {
  return (length / radius - 1) * ((length * length) / descent);
}

export const MOST_NEWTON_STEPS = 100;
