import { option, z } from '../../core/schema.js';
import { builtIn, isSpec, parseSpec, withFields } from '../../core/spec.js';
import type { Spec } from '../../core/contracts/plugin.js';
import { defineProblemWith } from '../define.js';
import { regressionFields, regressionOf, type RegressionFields } from '../regression/pose.js';

/** The spec with `weight` among its options. */
function weighted(spec: Spec, weight: number): Spec {
  if (typeof spec === 'string') return { use: spec, weight };
  return 'use' in spec
    ? withFields(spec, { weight })
    : (spec as unknown as (options: object) => Spec)({ weight });
}

/**
 * Minimises ½‖Ax − b‖² + g(x) for any penalty g, whose weight is `lambda`. A non-convex g has local minima, and
 * `'converged'` then means a stationary point.
 *
 * @example sparseRecovery({ A, b, lambda: 0.01, penalty: { use: 'log-sum', epsilon: 0.1 } })
 */
export const sparseRecovery = defineProblemWith<RegressionFields>()({
  name: 'sparse-recovery',
  summary: 'Least squares with any penalty, non-convex too: ½‖Ax − b‖² + g(x).',
  options: z.strictObject({
    A: regressionFields.A,
    b: regressionFields.b,
    penalty: option
      .term()
      .optional()
      .describe("the penalty g, such as 'log-sum', 'mcp' or 'l1-minus-l2'; ℓ1 by default"),
    lambda: z.number().nonnegative().optional().describe("the penalty's weight, unless its spec has one"),
  }),
  create({ penalty = builtIn('l1'), lambda, ...data }, context) {
    if (lambda !== undefined && (!isSpec(penalty) || 'weight' in parseSpec(penalty).options)) {
      throw context.invalid('the penalty has its own weight, so leave lambda out.');
    }
    const { smooth, operator } = regressionOf(
      'least-squares',
      { ...data, intercept: false, standardize: false },
      context,
    );
    const regularizer = context.term(
      lambda === undefined ? penalty : weighted(penalty as Spec, lambda),
      operator.domain,
    );
    // From 0 at its own weight, a concave penalty locks in the first wrong entries; continuation lets few in.
    const concave = regularizer.split !== undefined && !regularizer.properties?.convex;
    return { problem: { smooth, regularizer }, algorithm: concave ? builtIn('sparsa') : undefined };
  },
});
