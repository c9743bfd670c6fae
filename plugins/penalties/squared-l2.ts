import { defineProx } from '../../core/define.js';
import { option, z } from '../../core/schema.js';
import { quadraticTerm } from './quadratic-term.js';
import { readPoint } from './weights.js';

/**
 * f(x) = (weight/2)‖x − centre‖².
 *
 * @example prox(squaredL2({ centre: [1, 1] }), [3, -1]); // [2, 0]
 */
export const squaredL2 = defineProx({
  name: 'squared-l2',
  summary: 'Half the squared distance to a centre, (weight/2)‖x − centre‖²',
  options: z.strictObject({
    weight: option.weight(),
    centre: option.array().optional().describe('the point where the function is 0; the origin by default'),
  }),
  properties: { convex: true, separable: true, complex: true },
  create: ({ weight, centre }, context) => {
    const point = centre && readPoint(context, centre, 'centre');
    return quadraticTerm(context, point?.space ?? context.knownSpace, weight, point?.data);
  },
});
