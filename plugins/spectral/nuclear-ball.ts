import type { Prox } from '../../core/contracts/term.js';
import { defineProx } from '../../core/define.js';
import { z } from '../../core/schema.js';
import { spaceOf } from '../../core/space.js';
import { builtIn } from '../../core/spec.js';
import { MatrixLayout, ROUNDING, shapeOption } from './matrix-layout.js';
import { SingularValues } from './singular-values.js';
import { methodOption } from './thresholding/thresholding.js';

/**
 * The matrices with Σ σᵢ(X) ≤ radius. The projection takes the singular values to the ℓ1 ball.
 *
 * @example prox(nuclearBall({ radius: 3 }), [[3, 0], [0, 2]]); // [2, 0, 0, 1]
 */
export const nuclearBall = defineProx({
  name: 'nuclear-ball',
  summary: 'The matrices whose singular values sum to at most a radius',
  options: z.strictObject({
    radius: z.number().nonnegative().default(1).describe('the largest nuclear norm allowed'),
    shape: shapeOption,
    method: methodOption,
  }),
  properties: { convex: true, set: true, complex: true },
  create({ radius, shape, method }, context) {
    const layout = new MatrixLayout(context, shape);
    const ball = context.term(builtIn('l1-ball', { radius }), spaceOf([layout.count])) as Prox;
    const singular = new SingularValues(context, layout, { method }, ball.prox);
    return singular.term({
      value: (x) => (context.vector.sumAbs(singular.of(x)) <= radius * (1 + ROUNDING) ? 0 : Infinity),
      conjugate: { value: (y) => radius * singular.largest(y) },
    });
  },
});
