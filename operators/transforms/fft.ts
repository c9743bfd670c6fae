import type { Context } from '../../core/contracts/context.js';
import type { Operator } from '../../core/contracts/operator.js';
import { defineOperator } from '../../core/define.js';
import { z } from '../../core/schema.js';
import { domainOptions } from '../domain.js';
import { transformDomain } from './domain.js';
import { isometryProperties, unitaryOperator } from './unitary.js';

function conjugate(values: Float64Array): void {
  for (let i = 1; i < values.length; i += 2) values[i] = -values[i];
}

/** The inverse DFT of real data is the conjugate of its DFT. */
function conjugated({ domain, range, apply, adjoint }: Operator, context: Context): Operator {
  const spectrum = context.allocate(range.size);
  return {
    domain,
    range,
    properties: isometryProperties(domain, range),
    apply(out, x) {
      apply(out, x);
      conjugate(out);
    },
    adjoint(out, y) {
      spectrum.set(y);
      conjugate(spectrum);
      adjoint(out, spectrum);
    },
  };
}

/**
 * The unitary DFT along every axis but colour, of any length: yₖ = Σⱼ xⱼ·exp(−2πi·jk/n)/√n, with frequency 0
 * first. Real input gives the whole complex spectrum, and the adjoint then keeps the real part.
 *
 * @example fft({ shape: [256, 256] })
 */
export const fft = defineOperator({
  name: 'fft',
  summary: 'The unitary discrete Fourier transform, of any length and number of axes',
  options: z.strictObject({
    ...domainOptions,
    inverse: z.boolean().default(false).describe('the inverse transform, with exp(+2πi·jk/n)'),
  }),
  create(options, context) {
    const domain = transformDomain(options, context);
    return options.inverse && !domain.complex
      ? conjugated(unitaryOperator('fourier', domain, false, context), context)
      : unitaryOperator('fourier', domain, options.inverse, context);
  },
});
