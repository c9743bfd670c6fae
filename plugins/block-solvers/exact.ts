import { defineBlockSolver } from '../../core/define.js';
import { option, z } from '../../core/schema.js';
import { solveByIteration } from './by-iteration.js';
import { columnScale, solveByProx } from './by-prox.js';
import { solveBySystem } from './by-system.js';

const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/**
 * Minimises a block's step in full: by one prox where A*A = c·I, by a linear system where f is quadratic, and
 * otherwise by an inner iteration run to near rounding.
 *
 * @example admm({ solver: exact({ solver: 'conjugate-gradient' }) })
 */
export const exact = defineBlockSolver({
  name: 'exact',
  summary: "Minimises a block's step in full.",
  options: z.strictObject({
    solver: option.spec('linear-solver').optional().describe('the linear solver of a quadratic block'),
  }),
  create({ solver }, context, block) {
    const { fn, set, operator, parts = [{ operator, weight: 1 }] } = block;
    const scale = columnScale(block, context);
    const quadratic = fn.hessian && fn.gradient && !set;
    const proven = (_: number, dualFactor: number): boolean => dualFactor < GOLDEN_RATIO;
    if (scale !== undefined && fn.prox && !(solver && quadratic)) {
      context.note('method', 'prox');
      return { ...solveByProx(block, scale, true, context), proven };
    }
    if (quadratic) context.note('method', 'linear system');
    const solve = quadratic
      ? solveBySystem(block, parts, solver, context)
      : solveByIteration(block, { reduction: 1e-10, steps: 2000 }, context);
    return { exact: true, solve, proven };
  },
});
