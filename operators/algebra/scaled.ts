import { defineOperator } from '../../core/define.js';
import { option, z } from '../../core/schema.js';
import { domainOptions } from '../domain.js';
import { scaledProperties } from '../properties.js';
import { givenDomain } from './parts.js';

/**
 * x ↦ factor·Ax.
 *
 * @example scaled({ operator: 'gradient', factor: 0.5 })
 */
export const scaled = defineOperator({
  name: 'scaled',
  summary: 'A real multiple of an operator.',
  options: z.strictObject({
    operator: option.operator().describe('the operator A'),
    factor: z.number().describe('multiplies it'),
    ...domainOptions,
  }),
  create({ operator, factor, ...options }, context) {
    const inner = context.operator(operator, givenDomain(options, context));
    const { vector } = context;
    return {
      domain: inner.domain,
      range: inner.range,
      properties: scaledProperties(inner.properties, factor),
      apply(out, x) {
        inner.apply(out, x);
        vector.scale(out, factor, out);
      },
      adjoint(out, y) {
        inner.adjoint(out, y);
        vector.scale(out, factor, out);
      },
    };
  },
});
