import { defineProx } from '../../core/define.js';
import { z } from '../../core/schema.js';
import { entryCount } from '../../core/space.js';
import { realOrComplex } from '../penalties/magnitudes.js';
import { indicator } from './membership.js';
import { radiusOption } from './radius.js';
import { simplexProjection } from './simplex-projection.js';

/**
 * The set Σ |xᵢ| ≤ radius, real or complex.
 *
 * @example prox(l1Ball({ radius: 3 }), [3, -1, 2]); // [2, 0, 1]
 */
export const l1Ball = defineProx({
  name: 'l1-ball',
  summary: 'The ball ‖x‖₁ ≤ radius.',
  options: z.strictObject({ radius: radiusOption }),
  properties: { convex: true, set: true, symmetric: true, complex: true },
  create({ radius }, context) {
    const { vector, space } = context;
    const sizes = context.allocate(entryCount(space));
    const project = simplexProjection(radius, sizes.length, context);
    return realOrComplex(context, space, {
      value: (x) => indicator(vector.sumAbs(x) - radius, radius),
      prox(out, x) {
        if (vector.sumAbs(x) <= radius) return out.set(x);
        for (let i = 0; i < x.length; i++) sizes[i] = Math.abs(x[i]);
        project(sizes, sizes);
        for (let i = 0; i < x.length; i++) out[i] = x[i] < 0 ? 0 - sizes[i] : sizes[i];
      },
      conjugate: { value: (y) => radius * vector.maxAbs(y) },
    });
  },
});
