import { defineOperator } from '../../core/define.js';
import { z } from '../../core/schema.js';
import { domainOptions } from '../domain.js';
import { transformDomain } from './domain.js';
import { unitaryOperator } from './unitary.js';

/**
 * The orthonormal DCT-II along every axis but colour: yₖ = cₖ Σⱼ xⱼ·cos(πk(2j + 1)/2n), where c₀ = √(1/n) and
 * the other cₖ = √(2/n).
 *
 * @example dct({ shape: [64, 64], inverse: true }) // makes an image from its coefficients
 */
export const dct = defineOperator({
  name: 'dct',
  summary: 'The orthonormal discrete cosine transform (DCT-II), of any length and number of axes',
  options: z.strictObject({
    ...domainOptions,
    inverse: z.boolean().default(false).describe('the inverse transform, the DCT-III'),
  }),
  create: (options, context) =>
    unitaryOperator('cosine', transformDomain(options, context), options.inverse, context),
});
