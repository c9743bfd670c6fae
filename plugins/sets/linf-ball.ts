import type { Space } from '../../core/contracts/arrays.js';
import type { Prox } from '../../core/contracts/term.js';
import { defineProx } from '../../core/define.js';
import { z } from '../../core/schema.js';
import { spaceOfSlice } from '../calculus/operand.js';
import { realOrComplex, type Penalty } from '../penalties/magnitudes.js';
import { betweenBounds } from './bounds.js';
import { radiusOption } from './radius.js';

/**
 * The set |xᵢ| ≤ radius for every i, real or complex.
 *
 * @example prox(linfBall({ radius: 1 }), [3, -0.5]); // [1, -0.5]
 */
export const linfBall = defineProx({
  name: 'linf-ball',
  summary: 'The ball ‖x‖∞ ≤ radius.',
  options: z.strictObject({ radius: radiusOption }),
  properties: { convex: true, set: true, separable: true, symmetric: true, complex: true },
  create({ radius }, context) {
    const cube = betweenBounds(-radius, radius, context);
    const real = { ...cube, properties: { ...cube.properties, complex: true } } as Penalty;
    const on = (space: Space): Prox => ({
      ...realOrComplex(context, space, real),
      slice: (start, end) => on(spaceOfSlice(space, start, end)),
    });
    return on(context.space);
  },
});
