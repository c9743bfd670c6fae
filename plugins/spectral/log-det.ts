import { defineProx } from '../../core/define.js';
import { option, z } from '../../core/schema.js';
import { createEigenvalues } from './eigenvalues.js';
import { MatrixLayout, shapeOption } from './matrix-layout.js';
import { zeroWeight } from './zero-weight.js';

/** −Σ log(factor·valuesᵢ), or Infinity unless every product is positive. */
const barrier = (values: Float64Array, factor: number): number =>
  values.reduce((sum, value) => (factor * value > 0 ? sum - Math.log(factor * value) : Infinity), 0);

/** The positive root of u² − value·u − reach² = 0, in forms that neither cancel nor overflow. */
function positiveRoot(value: number, reach: number): number {
  const larger = Math.abs(value) / 2 + Math.hypot(value / 2, reach);
  return value >= 0 ? larger : reach * (reach / larger);
}

/**
 * −weight·log det X on the symmetric, or Hermitian, positive definite matrices, and Infinity on all others.
 * Its prox takes each eigenvalue λ of the symmetric part to (λ + √(λ² + 4·step·weight))/2.
 *
 * @example prox(logDet(), [[0, 0], [0, 1.5]], 1); // [1, 0, 0, 2]
 */
export const logDet = defineProx({
  name: 'log-det',
  summary: 'Minus the log-determinant of a symmetric positive definite matrix',
  options: z.strictObject({ weight: option.weight(), shape: shapeOption }),
  properties: { convex: true, complex: true },
  create({ weight, shape }, context) {
    const layout = new MatrixLayout(context, shape);
    const eigenvalues = createEigenvalues(context, layout);
    if (weight === 0) return zeroWeight(context, layout);
    return {
      space: layout.space,
      value(x) {
        const values = eigenvalues.of(x);
        return values ? weight * barrier(values, 1) : Infinity;
      },
      prox(out, x, step) {
        const reach = Math.sqrt(step) * Math.sqrt(weight);
        eigenvalues.map(out, x, (value) => positiveRoot(value, reach));
      },
      conjugate: {
        value: (y) => weight * (barrier(eigenvalues.ofSymmetricPart(y), -1 / weight) - layout.count),
      },
    };
  },
});
