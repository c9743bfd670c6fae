import type { Context } from '../../core/contracts/context.js';
import type { Operator } from '../../core/contracts/operator.js';
import { defineOperator } from '../../core/define.js';
import { option, z } from '../../core/schema.js';
import { entryCount, spaceOf } from '../../core/space.js';
import { domainOf, domainOptions } from '../domain.js';
import { completed, diagonalNormal, type EntrywiseOperator } from '../properties.js';
import { entriesPerValue } from './per-entry.js';

type Products = Pick<Operator, 'apply' | 'adjoint'>;

function realProducts(factors: Float64Array, { vector }: Context): Products {
  const apply = (out: Float64Array, x: Float64Array): void => vector.multiply(out, factors, x);
  return { apply, adjoint: apply };
}

function complexOnComplex(factors: Float64Array): Products {
  const product = (sign: number) => (out: Float64Array, x: Float64Array) => {
    for (let i = 0; i < factors.length; i += 2) {
      const real = factors[i];
      const imaginary = sign * factors[i + 1];
      out[i] = real * x[i] - imaginary * x[i + 1];
      out[i + 1] = real * x[i + 1] + imaginary * x[i];
    }
  };
  return { apply: product(1), adjoint: product(-1) };
}

function complexOnReal(factors: Float64Array): Products {
  return {
    apply(out, x) {
      for (let i = 0; i < factors.length; i++) out[i] = factors[i] * x[i >> 1];
    },
    adjoint(out, y) {
      for (let i = 0; i < factors.length; i += 2) out[i >> 1] = factors[i] * y[i] + factors[i + 1] * y[i + 1];
    },
  };
}

/**
 * x ↦ (valuesᵢ·xᵢ)ᵢ. Complex values give a complex range, whatever the domain.
 *
 * @example diagonal({ values: [1, 0.5, 2] })
 */
export const diagonal = defineOperator({
  name: 'diagonal',
  summary: 'Multiplies each entry by a real or complex number of its own.',
  options: z.strictObject({
    values: option
      .array()
      .describe("the factors: a flat list, or in the input's shape with or without colour"),
    ...domainOptions,
  }),
  create({ values, ...options }, context): EntrywiseOperator {
    const { data, space } = context.array(values, 'values');
    const domain = domainOf(options, context, space);
    const range = spaceOf(domain.shape, { ...domain, complex: domain.complex || space.complex });
    const flat =
      entryCount(space) === entryCount(domain) && [space, domain].some(({ shape }) => shape.length === 1);
    const shared = flat ? 1 : entriesPerValue(space, domain, 'values', context);

    // One factor for each value of the range; a real one serves both parts of a complex entry.
    const factors = data.length === range.size ? data : context.allocate(range.size);
    const squares = new Float64Array(entryCount(domain));
    for (let i = 0; i < squares.length; i++) {
      const from = Math.floor(i / shared);
      const first = data[space.complex ? 2 * from : from];
      const second = space.complex ? data[2 * from + 1] : first;
      factors[range.complex ? 2 * i : i] = first;
      if (range.complex) factors[2 * i + 1] = second;
      squares[i] = space.complex ? first ** 2 + second ** 2 : first ** 2;
    }

    const columns = diagonalNormal(squares);
    const properties = completed({
      ...columns,
      orthogonalRows: domain.size === range.size ? columns.orthogonalColumns : undefined,
      identity: !space.complex && data.every((value) => value === data[0]) ? data[0] : undefined,
    });
    const complexProducts = domain.complex ? complexOnComplex : complexOnReal;
    const products = space.complex ? complexProducts(factors) : realProducts(factors, context);
    return { domain, range, properties, entrywise: true, ...products };
  },
});
