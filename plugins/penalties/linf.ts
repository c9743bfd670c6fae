import { defineProx } from '../../core/define.js';
import { option, z } from '../../core/schema.js';
import { entryCount } from '../../core/space.js';
import { dualBall } from './dual-ball.js';
import { l1BallThreshold } from './l1-ball-projection.js';
import { realOrComplex } from './magnitudes.js';

/**
 * f(x) = weight·max|xᵢ|, whose prox cuts the largest entries down to one level.
 *
 * @example prox(linf({ weight: 3 }), [4, -3, 1]); // [2, -2, 1]
 */
export const linf = defineProx({
  name: 'linf',
  summary: 'The largest magnitude, weight·max|xᵢ|',
  options: z.strictObject({ weight: option.weight() }),
  properties: { convex: true, symmetric: true, complex: true },
  create: ({ weight }, context) => {
    const { space, vector } = context;
    const magnitudes = context.allocate(entryCount(space));
    const levelOf = (x: Float64Array, radius: number): number => {
      for (let i = 0; i < x.length; i++) magnitudes[i] = Math.abs(x[i]);
      return l1BallThreshold(magnitudes, radius);
    };
    const ball = dualBall(weight, vector.sumAbs);
    return realOrComplex(context, space, {
      value: (x) => weight * vector.maxAbs(x),
      prox: (out, x, step) => {
        const level = levelOf(x, step * weight);
        vector.clamp(out, x, -level, level);
      },
      conjugate: {
        ...ball,
        prox: (out, y) => {
          vector.shrink(out, y, levelOf(y, weight));
          // Far from the ball, the subtraction leaves an error that is large beside the radius.
          vector.scale(out, ball.scale(out), out);
        },
      },
    });
  },
});
