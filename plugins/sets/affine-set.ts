import { defineProx } from '../../core/define.js';
import { z } from '../../core/schema.js';
import { residualSet, residualSetOptions } from './residual/residual-set.js';

/**
 * The set Ax = b. If it is empty, the projection is on the least-squares solutions.
 *
 * @example prox(affineSet({ A: [[1, 1]], b: [2] }), [0, 0]); // [1, 1]
 */
export const affineSet = defineProx({
  name: 'affine-set',
  summary: 'The solutions of Ax = b.',
  options: z.strictObject(residualSetOptions),
  properties: { convex: true, set: true, complex: true },
  create: (options, context) => residualSet({ ...options, radius: 0 }, context),
});
