import { defineProx } from '../../core/define.js';
import { option, z } from '../../core/schema.js';
import { dualBall } from './dual-ball.js';

/**
 * f(x) = weight·‖x‖₂, whose prox shortens x as a whole.
 *
 * @example prox(l2({ weight: 2.5 }), [3, 4]); // [1.5, 2]
 */
export const l2 = defineProx({
  name: 'l2',
  summary: 'The Euclidean norm, weight·‖x‖₂',
  options: z.strictObject({ weight: option.weight() }),
  properties: { convex: true, symmetric: true, complex: true },
  create: ({ weight }, { vector }) => {
    /** The share of x that lies within the ball of this radius. */
    const shareWithin = (x: Float64Array, radius: number): number => {
      const norm = vector.norm(x);
      return norm <= radius ? Number(radius > 0) : radius / norm;
    };
    return {
      value: (x) => weight * vector.norm(x),
      prox: (out, x, step) => vector.scale(out, 1 - shareWithin(x, step * weight), x),
      conjugate: {
        ...dualBall(weight, vector.norm),
        prox: (out, y) => vector.scale(out, shareWithin(y, weight), y),
      },
    };
  },
});
