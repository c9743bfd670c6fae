import { defineProx } from '../../core/define.js';
import { option, z } from '../../core/schema.js';
import { dualBall } from './dual-ball.js';
import { entrywise } from './entrywise.js';

/**
 * f(x) = weight·Σ h(|xᵢ|), with h(a) = a²/2 up to the knee and knee·(a − knee/2) beyond it.
 *
 * @example prox(huber({ knee: 1 }), [0.5, 2, 5], 2); // [1/6, 2/3, 3]
 */
export const huber = defineProx({
  name: 'huber',
  summary: 'The Huber function: quadratic up to a knee, and linear beyond it',
  options: z.strictObject({
    weight: option.weight(),
    knee: z.number().positive().default(1).describe('the magnitude at which the function turns linear'),
  }),
  properties: { convex: true, separable: true, symmetric: true, complex: true },
  create: ({ weight, knee }, context) => {
    const { vector } = context;
    const steepest = weight * knee;
    const domain = dualBall(steepest, vector.maxAbs);
    return entrywise(context, {
      properties: { convex: true },
      value: (size) => (size <= knee ? (weight * size * size) / 2 : steepest * (size - knee / 2)),
      shrink: (size, step) => Math.max(size / (1 + step * weight), size - step * steepest),
      smooth: {
        slope: (size) => weight * Math.min(size, knee),
        curvature: (size) => (size <= knee ? weight : 0),
        lipschitz: weight,
      },
      conjugate: {
        value: (y) => domain.value(y) + (weight > 0 ? vector.dot(y, y) / (2 * weight) : 0),
        scale: domain.scale,
        prox: (out, y, step) => {
          vector.scale(out, weight / (weight + step), y);
          vector.clamp(out, out, -steepest, steepest);
        },
      },
    });
  },
});
