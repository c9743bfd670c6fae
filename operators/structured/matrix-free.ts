import { isList } from '../../core/arrays.js';
import type { Context } from '../../core/contracts/context.js';
import type { MatrixFreeOperator, Operator, OperatorProperties } from '../../core/contracts/operator.js';
import { defineOperator } from '../../core/define.js';
import { z } from '../../core/schema.js';
import { spaceOf, spacesFit } from '../../core/space.js';

type Product = MatrixFreeOperator['apply'];

const product = () => z.custom<Product>((value) => typeof value === 'function', 'expected a function');
const isNonzero = (value: unknown): boolean => value !== 0;

function writing(multiply: Product, name: string, context: Context): Operator['apply'] {
  return (out, x) => {
    // Products are often written as sums into `out`.
    out.fill(0);
    const result = multiply(out, x);
    if (result instanceof Promise)
      throw context.invalid(`${name} returned a promise, but must finish at once.`);
    const misplaced = result !== out && result !== x && isList(result) && result.length === out.length;
    if (misplaced && !out.some(isNonzero) && Array.prototype.some.call(result, isNonzero))
      throw context.invalid(
        `${name}(out, x) returned its result and left out empty. Write into out, or take x alone.`,
      );
  };
}

function returning(
  multiply: (x: Float64Array) => unknown,
  name: string,
  context: Context,
): Operator['apply'] {
  return (out, x) => {
    const result = multiply(x);
    if (!isList(result) || result.length !== out.length) {
      const found = isList(result) ? `${result.length} values` : 'no array';
      throw context.invalid(`${name}(x) returned ${found}, but the shape calls for ${out.length} values.`);
    }
    out.set(result as ArrayLike<number>);
  };
}

function adapted(multiply: Product, name: string, context: Context): Operator['apply'] {
  return multiply.length === 1
    ? returning(multiply as (x: Float64Array) => unknown, name, context)
    : writing(multiply, name, context);
}

/**
 * An operator given by its two products. Each is either `(out, x)`, which writes into a zeroed `out`, or
 * `(x)`, which returns an array. A bare `{ shape, apply, adjoint }` means the same as this spec.
 *
 * @example
 * matrixFree({ shape: [1, 3], apply: (x) => [x[0] + x[1] + x[2]], adjoint: (out, y) => out.fill(y[0]) })
 */
export const matrixFree = defineOperator({
  name: 'matrix-free',
  summary: 'An operator given by functions for its product and its adjoint.',
  // Not strict, since a user's operator may be an object with fields of its own.
  options: z.object({
    shape: z.array(z.int().positive()).length(2).readonly().describe('[rows, columns]'),
    apply: product().describe('(out, x) writes Ax into out, or (x) returns it'),
    adjoint: product().describe('(out, y) writes A*y into out, or (y) returns it'),
    complex: z.boolean().default(false).describe('both sides are complex, with their parts interleaved'),
    properties: z
      .strictObject({
        norm: z.number().nonnegative(),
        identity: z.number(),
        orthogonalColumns: z.number().positive(),
        orthogonalRows: z.number().positive(),
        normal: z.custom<OperatorProperties['normal']>(),
        transform: z.custom<OperatorProperties['transform']>(),
        gradient: z.enum(['edge', 'periodic']),
      })
      .partial()
      .optional()
      .describe('what is known about the operator, such as its norm'),
  }),
  create({ shape: [rows, columns], apply, adjoint, complex, properties }, context) {
    const flat = spaceOf([columns], { complex });
    const { knownSpace } = context;
    return {
      domain: knownSpace && spacesFit(knownSpace, flat) ? knownSpace : flat,
      range: spaceOf([rows], { complex }),
      properties,
      apply: adapted(apply, 'apply', context),
      adjoint: adapted(adjoint, 'adjoint', context),
    };
  },
});
