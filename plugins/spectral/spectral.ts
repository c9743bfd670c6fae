import type { Context } from '../../core/contracts/context.js';
import type { Conjugate, TermProperties } from '../../core/contracts/term.js';
import { defineProx } from '../../core/define.js';
import { option, z } from '../../core/schema.js';
import { spaceOf } from '../../core/space.js';
import { MatrixLayout, shapeOption } from './matrix-layout.js';
import { SingularValues } from './singular-values.js';
import { accuracyOption, DEFAULT_ACCURACY, methodOption } from './thresholding/thresholding.js';
import { zeroWeight } from './zero-weight.js';

/** The claims about f that hold for weight·f∘σ too. */
function inherited(properties: TermProperties, weight: number): TermProperties {
  const { convex, set, strongConvexity, weakConvexity, accuracy = 'exact', tolerance } = properties;
  return {
    convex,
    set,
    ...(strongConvexity !== undefined && { strongConvexity: weight * strongConvexity }),
    ...(weakConvexity !== undefined && { weakConvexity: weight * weakConvexity }),
    ...(accuracy !== 'exact' && { accuracy, tolerance }),
  };
}

/** (weight·f∘σ)*(Y) = weight·f*(σ(Y)/weight); Lewis, "The convex analysis of unitarily invariant matrix functions". */
function conjugateOf(
  { value, scale }: Conjugate,
  weight: number,
  singular: SingularValues,
  context: Context,
): Conjugate {
  const unweighted = (y: Float64Array): Float64Array => {
    const values = singular.measure(y);
    context.vector.scale(values, 1 / weight, values);
    return values;
  };
  return { value: (y) => weight * value(unweighted(y)), scale: scale && ((y) => scale(unweighted(y))) };
}

/**
 * A symmetric function of the singular values, weight·fn(σ(X)). Its prox is that of `fn` on them.
 *
 * @example spectral({ fn: { use: 'log-sum', epsilon: 0.1 } }); // Σ log(1 + σᵢ/0.1), a surrogate of the rank
 */
export const spectral = defineProx({
  name: 'spectral',
  summary: 'Any symmetric penalty, applied to the singular values',
  options: z.strictObject({
    fn: option.term().describe('a function that ignores the order and the signs of its entries'),
    weight: option.weight(),
    shape: shapeOption,
    method: methodOption,
    accuracy: accuracyOption,
  }),
  properties: { complex: true },
  create({ fn, weight, shape, method, accuracy }, context) {
    const layout = new MatrixLayout(context, shape);
    const {
      prox,
      value,
      gradient,
      lipschitz,
      conjugate,
      properties = {},
    } = context.term(fn, spaceOf([layout.count]));
    if (!prox || properties.asynchronous) throw context.invalid('fn needs a prox that does not wait.');
    if (!properties.symmetric) {
      throw context.invalid(
        'fn must ignore the order and the signs of its entries, and declare so: properties: { symmetric: true }. ' +
          'Weights on single entries, groups and shifts break that symmetry.',
      );
    }
    // A loose projection would land outside the set.
    const settings = { method, accuracy: properties.set ? Math.min(accuracy, DEFAULT_ACCURACY) : accuracy };
    const singular = new SingularValues(context, layout, settings, (out, values, step) =>
      prox(out, values, step * weight),
    );
    if (weight === 0) return singular.term(zeroWeight(context, layout));
    return singular.term({
      properties: inherited(properties, weight),
      value: value && ((x) => weight * value(singular.of(x))),
      gradient:
        gradient &&
        singular.gradient((out, values) => {
          gradient(out, values);
          context.vector.scale(out, weight, out);
        }),
      lipschitz: lipschitz && (() => weight * lipschitz()),
      conjugate: conjugate && conjugateOf(conjugate, weight, singular, context),
    });
  },
});
