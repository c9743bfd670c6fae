import type { Context } from '../contracts/context.js';
import type { CompositeTerm } from '../contracts/problem.js';
import { STATIONARY } from './certifier.js';

/**
 * Whether conjugate gradients, in at most `steps` from x, find the least ‖Ax − b‖ and it exceeds the radius of the
 * term's ball by more than `tolerance`·‖b‖. That proves the constraint infeasible, whatever the algorithm is doing.
 */
export function ballIsOutOfReach(
  { fn, operator }: CompositeTerm,
  x: Float64Array,
  steps: number,
  tolerance: number,
  context: Context,
): boolean {
  const { ball, centre } = fn;
  if (!ball || !centre) return false;
  const { vector } = context;
  const scope = context.workspace.scope();
  const [residual, image] = [0, 1].map(() => scope.allocate(centre.length));
  const [slope, direction] = [0, 1].map(() => scope.allocate(x.length));
  operator.apply(residual, x);
  vector.combine(residual, 1, residual, -1, centre);
  const reachable = ball.radius + tolerance * vector.norm(centre);
  let proven = false;
  for (let step = 0, last = Infinity; step < steps && !proven && vector.norm(residual) > reachable; step++) {
    operator.adjoint(slope, residual);
    const squared = vector.dot(slope, slope);
    proven = Math.sqrt(squared) <= STATIONARY * context.norm(operator) * vector.norm(residual);
    vector.combine(direction, 1, slope, squared / last, direction);
    operator.apply(image, direction);
    vector.combine(residual, 1, residual, -squared / vector.dot(image, image), image);
    last = squared;
  }
  scope.release();
  return proven;
}
