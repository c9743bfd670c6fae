import { defineOperator } from '../../core/define.js';
import { z } from '../../core/schema.js';
import { domainOf, domainOptions } from '../domain.js';
import { completed } from '../properties.js';

/**
 * x ↦ scale·x.
 *
 * @example identity({ scale: -1 }) // the second block of Ax − z = 0
 */
export const identity = defineOperator({
  name: 'identity',
  summary: 'A multiple of the identity.',
  options: z.strictObject({
    scale: z.number().default(1).describe('multiplies the input'),
    ...domainOptions,
  }),
  create({ scale, ...options }, context) {
    const domain = domainOf(options, context);
    const { vector } = context;
    const apply = (out: Float64Array, x: Float64Array): void => vector.scale(out, scale, x);
    return { domain, range: domain, properties: completed({ identity: scale }), apply, adjoint: apply };
  },
});
