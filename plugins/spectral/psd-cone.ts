import { defineProx } from '../../core/define.js';
import { z } from '../../core/schema.js';
import { createEigenvalues } from './eigenvalues.js';
import { MatrixLayout, ROUNDING, shapeOption } from './matrix-layout.js';

/**
 * The symmetric, or Hermitian, positive semidefinite matrices. The projection takes the symmetric part and
 * drops its negative eigenvalues.
 *
 * @example prox(psdCone(), [[0, 2], [2, 0]]); // [1, 1, 1, 1]
 */
export const psdCone = defineProx({
  name: 'psd-cone',
  summary: 'The symmetric positive semidefinite matrices',
  options: z.strictObject({ shape: shapeOption }),
  properties: { convex: true, set: true, complex: true },
  create({ shape }, context) {
    const layout = new MatrixLayout(context, shape);
    const eigenvalues = createEigenvalues(context, layout);
    const slack = (x: Float64Array): number => ROUNDING * context.vector.maxAbs(x);
    return {
      space: layout.space,
      value: (x) => ((eigenvalues.of(x)?.at(-1) ?? -Infinity) >= -slack(x) ? 0 : Infinity),
      prox: (out, x) => eigenvalues.map(out, x, (value) => Math.max(value, 0)),
      // The polar cone: a skew part is orthogonal to the whole set, so it is free.
      conjugate: { value: (y) => (eigenvalues.ofSymmetricPart(y)[0] <= slack(y) ? 0 : Infinity) },
    };
  },
});
