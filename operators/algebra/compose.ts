import type { Operator } from '../../core/contracts/operator.js';
import { defineOperator } from '../../core/define.js';
import { z } from '../../core/schema.js';
import { domainOptions } from '../domain.js';
import { createPart, givenDomain, operatorList } from './parts.js';
import { productProperties, type Outline } from './product-properties.js';

/**
 * x ↦ A₁A₂…Aₖx: the last operator acts first.
 *
 * @example compose({ operators: [select({ mask }), 'fft'] }) // some Fourier coefficients of x
 */
export const compose = defineOperator({
  name: 'compose',
  summary: 'The product of operators; the last acts first.',
  options: z.strictObject({
    operators: operatorList.describe('the factors, in mathematical order'),
    ...domainOptions,
  }),
  create({ operators, ...options }, context) {
    const last = operators.length - 1;
    const parts = new Array<Operator>(operators.length);
    for (let i = last; i >= 0; i--)
      parts[i] = createPart(
        operators,
        i,
        i === last ? givenDomain(options, context) : parts[i + 1].range,
        context,
      );
    // between[i] lies between parts i and i + 1.
    const between = parts.slice(1).map(({ range }) => context.allocate(range.size));
    // From the left, so that everything that follows a transform is seen as one weighting of it.
    const { domain, range, properties } = parts.slice(1).reduce<Outline>(
      (left, right) => ({
        domain: right.domain,
        range: left.range,
        properties: context.uncounted(() => productProperties(left, right)),
      }),
      parts[0],
    );
    return {
      domain,
      range,
      properties,
      apply(out, x) {
        for (let i = last; i >= 0; i--)
          parts[i].apply(i === 0 ? out : between[i - 1], i === last ? x : between[i]);
      },
      adjoint(out, y) {
        for (let i = 0; i <= last; i++)
          parts[i].adjoint(i === last ? out : between[i], i === 0 ? y : between[i - 1]);
      },
    };
  },
});
