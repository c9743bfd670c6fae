import { defineOperator } from '../../core/define.js';
import { z } from '../../core/schema.js';
import { spaceOf } from '../../core/space.js';
import { DAUBECHIES } from '../../kernels/transforms/daubechies.js';
import { planDecimatedWavelet } from '../../kernels/transforms/decimated-wavelet.js';
import { spatialShape } from '../../kernels/transforms/layout.js';
import { planUndecimatedWavelet } from '../../kernels/transforms/undecimated-wavelet.js';
import { domainOptions } from '../domain.js';
import { transformDomain } from './domain.js';
import { isometryProperties } from './unitary.js';

const FILTERS = { haar: DAUBECHIES.db1, ...DAUBECHIES };

/** As many levels as leave the shortest axis about as long as the filter. */
function usefulLevels(shape: readonly number[], filterLength: number): number {
  const shortest = Math.min(Math.max(...shape), ...shape.filter((length) => length > 1));
  return Math.max(1, Math.floor(Math.log2(shortest / (filterLength - 1))));
}

/**
 * The periodic wavelet analysis W along every axis but colour; W*W = I, and the adjoint is the synthesis.
 *
 * Decimated, it is orthonormal and keeps the shape. Each level splits the leading corner along every axis into
 * ⌈n/2⌉ low-pass and ⌊n/2⌋ high-pass coefficients; the first sample of an odd length is carried over as it is.
 *
 * Undecimated, it is a Parseval frame whose range has the band as a new first axis: the low-pass band, then
 * the 2^axes − 1 detail bands of each level, from the coarsest.
 *
 * @example
 * wavelet({ shape: [256, 256], family: 'db4', levels: 3 });
 * wavelet({ shape: [256, 256], decimated: false }); // four Haar bands, 4 × 256 × 256
 */
export const wavelet = defineOperator({
  name: 'wavelet',
  summary: 'Haar and Daubechies wavelets: orthonormal, or undecimated as a Parseval frame',
  options: z.strictObject({
    ...domainOptions,
    family: z
      .enum(Object.keys(FILTERS) as (keyof typeof FILTERS)[])
      .default('haar')
      .describe("'haar', or 'dbN' for Daubechies' wavelet with N vanishing moments"),
    levels: z
      .int()
      .positive()
      .optional()
      .describe('the number of scales; by default as many as the filter fits, or 1 when undecimated'),
    decimated: z.boolean().default(true).describe('false keeps every shift, in bands as large as the input'),
  }),
  create(options, context) {
    const domain = transformDomain(options, context);
    const shape = spatialShape(domain);
    const filter = FILTERS[options.family];
    const levels = options.levels ?? (options.decimated ? usefulLevels(shape, filter.length) : 1);
    const most = Math.max(1, Math.ceil(Math.log2(Math.max(...shape))));
    if (levels > most) {
      throw context.invalid(
        `levels is ${levels}, but the shape ${shape.join(' × ')} allows at most ${most}.`,
      );
    }
    context.note('levels', levels);
    if (options.decimated) {
      const plan = planDecimatedWavelet(context.workspace, domain, filter, levels);
      return { domain, range: domain, properties: isometryProperties(domain, domain), ...plan };
    }
    const { bands, ...plan } = planUndecimatedWavelet(context.workspace, domain, filter, levels);
    const range = spaceOf([bands, ...domain.shape], domain);
    return { domain, range, properties: isometryProperties(domain, range), ...plan };
  },
});
