import type { Coupling } from '../../core/contracts/term.js';
import { defineCoupling } from '../../core/define.js';
import { z } from '../../core/schema.js';
import { callback, gradientCallback } from '../losses/callback.js';

const constant = z.number().nonnegative();

/**
 * A smooth function of your own across the blocks, given by its gradient in each.
 *
 * @example
 * functionCoupling({
 *   value: ([x, y]) => x[0] * y[0],
 *   gradient: (out, blocks, index) => (out[0] = blocks[1 - index][0]),
 * });
 */
export const functionCoupling = defineCoupling({
  name: 'function',
  summary: 'A smooth function of all the blocks, given by its value and its gradient in each.',
  options: z.strictObject({
    value: callback<Coupling['value']>().describe('(blocks) => the value'),
    gradient: gradientCallback<Coupling['gradient']>().describe(
      '(out, blocks, index), which writes the gradient in one block',
    ),
    lipschitz: z
      .union([constant, z.array(constant), callback<(index: number) => number>()])
      .optional()
      .describe(
        "a Lipschitz constant of each block's gradient in that block: one for all, a list, or (index) => number",
      ),
    prox: callback<NonNullable<Coupling['prox']>>()
      .optional()
      .describe('(out, v, step, blocks, index), the exact prox in one block'),
  }),
  create({ lipschitz, ...calls }, context, spaces) {
    if (lipschitz === undefined || typeof lipschitz === 'function') return { ...calls, lipschitz };
    const constants = typeof lipschitz === 'number' ? spaces.map(() => lipschitz) : lipschitz;
    if (constants.length !== spaces.length)
      throw context.invalid(
        `there are ${spaces.length} blocks but ${constants.length} Lipschitz constants. Give one for each.`,
      );
    return { ...calls, lipschitz: (index) => constants[index] };
  },
});
