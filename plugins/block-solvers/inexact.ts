import { defineBlockSolver } from '../../core/define.js';
import { z } from '../../core/schema.js';
import { solveByIteration } from './by-iteration.js';

/**
 * Iterates on a block's step, from the block's last point, until the residual has fallen by `reduction`. The
 * error then shrinks with the outer steps.
 *
 * @example admm({ solver: [inexact({ reduction: 0.1 }), null] })
 */
export const inexact = defineBlockSolver({
  name: 'inexact',
  summary: "Iterates on a block's step only until its residual has fallen by a factor.",
  options: z.strictObject({
    reduction: z.number().gt(0).lt(1).default(0.01).describe('the factor by which the residual must fall'),
    steps: z.int().positive().default(200).describe('the most inner steps'),
  }),
  create: (effort, context, block) => ({ exact: true, solve: solveByIteration(block, effort, context) }),
});
