import { nameOf } from '../../core/context/adopt.js';
import type { Smooth } from '../../core/contracts/term.js';
import { defineSmooth } from '../../core/define.js';
import { option, z } from '../../core/schema.js';
import { assertDeclared, withPromptProx } from './carried.js';
import { envelope } from './envelope.js';
import { readOperand } from './operand.js';

/**
 * min over u of f(u) + ‖u − x‖²/(2·smoothing): a smooth version of a convex f, with the same minimisers and a
 * gradient whose Lipschitz constant is 1/smoothing.
 *
 * @example evaluate(moreauEnvelope({ fn: 'l1', smoothing: 1 }), [3]); // 2.5, the Huber function
 */
export const moreauEnvelope = defineSmooth({
  name: 'moreau-envelope',
  summary: 'The smooth envelope of a convex function.',
  options: z.strictObject({
    fn: option.term().describe('a convex function with a prox'),
    smoothing: z.number().positive().describe('the larger, the smoother, and the further from the function'),
  }),
  properties: { convex: true },
  create({ fn, smoothing }, context) {
    const { term, space } = readOperand(fn, context);
    assertDeclared(term, 'convex', context);
    if (!term.value) throw context.invalid(`${nameOf(term)} has no value, which this rule needs.`);
    return envelope(withPromptProx(term, context), smoothing, space, context) as Smooth;
  },
});
