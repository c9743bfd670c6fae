import type { Smooth } from '../../core/contracts/term.js';
import { defineSmooth } from '../../core/define.js';
import { z } from '../../core/schema.js';
import { callback, gradientCallback } from './callback.js';

/**
 * A smooth function of your own, on the flat variable (real and imaginary parts interleaved when complex).
 * Without `lipschitz`, steps come from a line search.
 *
 * @example
 * smoothFunction({
 *   value: (x) => Math.cosh(x[0]),
 *   gradient: (out, x) => (out[0] = Math.sinh(x[0])),
 *   convex: true,
 * });
 */
export const smoothFunction = defineSmooth({
  name: 'function',
  summary: 'A smooth function given by its value and gradient.',
  options: z.strictObject({
    value: callback<Smooth['value']>().describe('(x) => f(x)'),
    gradient: gradientCallback<Smooth['gradient']>().describe('(out, x), which writes the gradient into out'),
    lipschitz: z.number().nonnegative().optional().describe('a Lipschitz constant of the gradient'),
    convex: z.boolean().default(false).describe('the function is convex'),
  }),
  properties: { complex: true },
  create: ({ value, gradient, lipschitz, convex }) => ({
    properties: { convex, weakConvexity: convex ? undefined : lipschitz },
    value,
    gradient,
    lipschitz: lipschitz === undefined ? undefined : () => lipschitz,
  }),
});
