import { defineMomentumRule } from '../../core/define.js';
import { z } from '../../core/schema.js';

/**
 * β = value.
 *
 * @example inertial('admm', constant({ value: 0.2 }))
 */
export const constant = defineMomentumRule({
  name: 'constant',
  summary: 'The same coefficient in every iteration.',
  options: z.strictObject({ value: z.number().default(0.2).describe('the coefficient') }),
  create: ({ value }) => ({ coefficient: () => value, bound: value }),
});
