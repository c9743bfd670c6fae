import { defineMomentumRule } from '../../core/define.js';
import { option, z } from '../../core/schema.js';

/**
 * Another rule's coefficient, held within [min, max].
 *
 * @example inertial('admm', clamp({ rule: 'nesterov', max: 0.3 }))
 */
export const clamp = defineMomentumRule({
  name: 'clamp',
  summary: "Holds another rule's coefficient within bounds.",
  options: z.strictObject({
    rule: option.spec('momentum').describe('the rule to bound'),
    min: z.number().default(0).describe('the smallest coefficient'),
    max: z.number().default(1).describe('the largest coefficient'),
  }),
  create({ rule, min, max }, context, subject) {
    if (min > max) throw context.invalid(`min is ${min}, above max, which is ${max}.`);
    const inner = context.plugin('momentum', rule, subject);
    return {
      coefficient: (view) => Math.min(Math.max(inner.coefficient(view), min), max),
      restart: () => inner.restart?.(),
      bound: Math.min(max, inner.bound ?? max),
    };
  },
});
