import { defineProx } from '../../core/define.js';
import { option, z } from '../../core/schema.js';
import { MatrixLayout, ROUNDING, shapeOption } from './matrix-layout.js';
import { SingularValues } from './singular-values.js';
import { accuracyOption, methodOption } from './thresholding/thresholding.js';
import { zeroWeight } from './zero-weight.js';

/**
 * The nuclear norm, weight·Σ σᵢ(X). Its prox soft-thresholds the singular values.
 *
 * @example prox(nuclear(), [[1, 2], [2, 4]], 1); // [0.8, 1.6, 1.6, 3.2]
 */
export const nuclear = defineProx({
  name: 'nuclear',
  summary: 'The nuclear norm: the sum of the singular values',
  options: z.strictObject({
    weight: option.weight(),
    shape: shapeOption,
    method: methodOption,
    accuracy: accuracyOption,
  }),
  properties: { convex: true, complex: true },
  create({ weight, shape, ...settings }, context) {
    const { vector } = context;
    const layout = new MatrixLayout(context, shape);
    const singular = new SingularValues(context, layout, settings, (out, values, step) =>
      vector.shrink(out, values, step * weight),
    );
    if (weight === 0) return singular.term(zeroWeight(context, layout));
    return singular.term({
      value: (x) => weight * vector.sumAbs(singular.of(x)),
      conjugate: {
        value: (y) => (singular.largest(y) <= weight * (1 + ROUNDING) ? 0 : Infinity),
        scale: (y) => Math.min(1, weight / singular.largest(y)),
      },
    });
  },
});
