import { defineBlockSolver } from '../../core/define.js';
import { z } from '../../core/schema.js';
import { builtIn } from '../../core/spec.js';
import { columnScale } from './by-prox.js';

/**
 * The exact step where that is one prox or a linear system; otherwise the linearized one for a function with a
 * prox, and an inexact one for a smooth function.
 *
 * @example admm({ solver: ['automatic', 'linearized'] })
 */
export const automaticStep = defineBlockSolver({
  name: 'automatic',
  summary: "Chooses a block's solver from its function and operator.",
  options: z.strictObject({}),
  create(_, context, block) {
    const { fn, set } = block;
    const direct =
      (fn.prox && columnScale(block, context) !== undefined) || (fn.hessian && fn.gradient && !set);
    const name = direct ? 'exact' : fn.prox ? 'linearized' : set ? 'gradient' : 'inexact';
    context.note('solver', name);
    return context.plugin('block-solver', builtIn(name), block);
  },
});
