import { defineProx } from '../../core/define.js';
import { option, z } from '../../core/schema.js';
import { quadraticTerm } from './quadratic-term.js';

/**
 * f(x) = 0, whose prox is the identity.
 *
 * @example prox(zero(), [3, -1]); // [3, -1]
 */
export const zero = defineProx({
  name: 'zero',
  summary: 'The zero function',
  options: z.strictObject({ weight: option.weight() }),
  properties: { convex: true, separable: true, symmetric: true, complex: true, set: true },
  create: (_options, context) => quadraticTerm(context, context.knownSpace, 0),
});
