import { defineMomentumRule } from '../../core/define.js';
import { option, z } from '../../core/schema.js';

/**
 * Another rule, begun afresh every so many iterations.
 *
 * @example fista({ momentum: restart({ rule: 'nesterov', every: 500 }), restart: false })
 */
export const restart = defineMomentumRule({
  name: 'restart',
  summary: 'Restarts another rule at fixed intervals.',
  options: z.strictObject({
    rule: option.spec('momentum').describe('the rule to restart'),
    every: z.int().positive().default(500).describe('the number of iterations between restarts'),
  }),
  create({ rule, every }, context, subject) {
    const inner = context.plugin('momentum', rule, subject);
    return {
      bound: inner.bound,
      restart: () => inner.restart?.(),
      coefficient(view) {
        const due = view.iteration % every === 0;
        if (due) inner.restart?.();
        const beta = inner.coefficient(view);
        return due ? 0 : beta;
      },
    };
  },
});
