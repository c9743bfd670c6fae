import { defineProx } from '../../core/define.js';
import { z } from '../../core/schema.js';
import { residualSet, residualSetOptions } from './residual/residual-set.js';

/**
 * The set ‖Ax − b‖₂ ≤ radius. If it is empty, the projection is on the least-squares solutions.
 *
 * @example prox(residualBall({ A: [[1, 0]], b: [3], radius: 1 }), [0, 5]); // [2, 5]
 */
export const residualBall = defineProx({
  name: 'residual-ball',
  summary: 'The set ‖Ax − b‖₂ ≤ radius.',
  options: z.strictObject({
    ...residualSetOptions,
    radius: z.number().nonnegative().describe('the longest residual; 0 is allowed'),
  }),
  properties: { convex: true, set: true, complex: true },
  create: residualSet,
});
