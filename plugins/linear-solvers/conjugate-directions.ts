import type { Context } from '../../core/contracts/context.js';
import type { CurrentMatrix, Recurrence } from './iterative.js';

/** The recurrence of Hestenes and Stiefel, "Methods of Conjugate Gradients for Solving Linear Systems". */
export function conjugateDirections(
  multiply: CurrentMatrix['multiply'],
  size: number,
  { allocate, vector }: Context,
): Recurrence {
  const [direction, product] = [allocate(size), allocate(size)];
  let squares = 0;
  return {
    start(gradient) {
      vector.scale(direction, -1, gradient);
      squares = vector.dot(gradient, gradient);
    },
    advance(x, gradient) {
      multiply(product, direction);
      const curvature = vector.dot(direction, product);
      if (curvature <= 0 || squares === 0) return false;
      const step = squares / curvature;
      vector.combine(x, 1, x, step, direction);
      vector.combine(gradient, 1, gradient, step, product);
      const previous = squares;
      squares = vector.dot(gradient, gradient);
      vector.combine(direction, squares / previous, direction, -1, gradient);
      return true;
    },
  };
}
