import { defineStoppingRule } from '../../core/define.js';
import { leastSubgradient } from '../../core/elastic-net.js';
import { PluginError } from '../../core/errors.js';
import { z } from '../../core/schema.js';

/**
 * For min f + g: stops once dist∞(0, ∇f(x) + ∂g(x)) ≤ tolerance. Where g is no elastic net, the gradient
 * mapping with step 1/L stands in for that distance.
 *
 * @example lasso(data, { stop: kkt({ tolerance: 1e-6 }) })
 */
export const kkt = defineStoppingRule({
  name: 'kkt',
  summary: 'Stops when the optimality conditions hold in every coordinate.',
  options: z.strictObject({
    tolerance: z
      .number()
      .nonnegative()
      .default(1e-6)
      .describe('the largest violation, in the units of the gradient'),
  }),
  create({ tolerance }, context, model) {
    const { smooth, regularizer, composite } =
      model.form === 'composite' ? model : { smooth: undefined, regularizer: undefined, composite: [] };
    if (!smooth?.gradient || composite.length > 0 || regularizer?.properties?.asynchronous) {
      throw new PluginError(
        "kkt: needs a problem f(x) + g(x) with a smooth f and a synchronous prox. Use 'primal-dual-residual' for others.",
      );
    }
    const { vector } = context;
    const slope = context.allocate(model.space.size);
    return {
      done(progress) {
        const x = progress.x();
        smooth.gradient!(slope, x);
        if (regularizer?.elasticNet) {
          leastSubgradient(slope, slope, x, regularizer.elasticNet);
        } else if (regularizer) {
          const step = 1 / (smooth.lipschitz?.() || 1);
          vector.combine(slope, 1, x, -step, slope);
          regularizer.prox!(slope, slope, step);
          vector.combine(slope, 1 / step, x, -1 / step, slope);
        }
        return vector.maxAbs(slope) <= tolerance;
      },
    };
  },
});
