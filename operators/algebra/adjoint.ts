import type { Space } from '../../core/contracts/arrays.js';
import type { Context } from '../../core/contracts/context.js';
import type { Operator, OperatorInput, OperatorProperties } from '../../core/contracts/operator.js';
import { defineOperator } from '../../core/define.js';
import { option, z } from '../../core/schema.js';
import { spaceOf, spacesFit, spaceText } from '../../core/space.js';
import { domainOf, domainOptions, gridOf, sameShape, type DomainOptions } from '../domain.js';
import { completed } from '../properties.js';
import { onOwnDomain } from './parts.js';

/** An adjoint, with the operator that it was made from. */
export interface AdjointOperator extends Operator {
  readonly adjointOf: Operator;
}

function createInner(input: OperatorInput, options: DomainOptions, context: Context): Operator {
  const create = (domain?: Space): Operator => context.operator(input, domain ?? null);
  const { knownSpace } = context;
  const own = options.shape ? undefined : onOwnDomain(create, options.complex ?? knownSpace?.complex);
  if (!own) return create(domainOf(options, context));
  const { domain, range } = own;
  // Values for each pixel, as in a diagonal, do not say how many colours there are.
  if (
    knownSpace?.channels &&
    'entrywise' in own &&
    [domain, range].every(({ shape }) => sameShape(shape, gridOf(knownSpace)))
  )
    return create(domainOf(options, context));
  const { complex = domain.complex, channels = domain.channels } = options;
  return complex === domain.complex && channels === domain.channels
    ? own
    : create(spaceOf(domain.shape, { complex, channels }));
}

function adjointProperties(operator: Operator | AdjointOperator): OperatorProperties | undefined {
  if (operator.adjointOf) return operator.adjointOf.properties;
  const { domain, range, properties } = operator;
  const { norm, identity, orthogonalColumns, orthogonalRows, transform } = completed(properties);
  // The adjoint of a transform of real data also drops the imaginary part, so it is no transform itself.
  const invertible = transform && domain.complex === range.complex;
  return completed({
    norm,
    identity,
    orthogonalColumns: orthogonalRows,
    orthogonalRows: orthogonalColumns,
    transform: invertible ? { basis: transform.basis, inverse: !transform.inverse } : undefined,
  });
}

/**
 * y ↦ A*y. The options `shape`, `complex` and `channels` describe the input of A, which is the output of
 * this operator. An A that has no size of its own is otherwise taken to keep the shape of y.
 *
 * @example adjoint({ operator: 'gradient', shape: [64, 64] }) // minus the divergence
 */
export const adjoint = defineOperator({
  name: 'adjoint',
  summary: 'The adjoint (conjugate transpose) of an operator.',
  options: z.strictObject({
    operator: option.operator().describe('the operator A'),
    shape: domainOptions.shape.describe('the shape of the input of A'),
    complex: domainOptions.complex.describe('the input of A is complex'),
    channels: domainOptions.channels.describe('the last axis of the input of A is colour'),
  }),
  create({ operator, ...options }, context): AdjointOperator {
    const inner = createInner(operator, options, context);
    const { knownSpace } = context;
    if (knownSpace && !spacesFit(inner.range, knownSpace)) {
      throw context.invalid(
        `the operator maps ${spaceText(inner.domain)} values to ${spaceText(inner.range)}, but the input of its adjoint has ${spaceText(knownSpace)}. If the operator's own input has another shape, give that as shape.`,
      );
    }
    return {
      domain: inner.range,
      range: inner.domain,
      properties: adjointProperties(inner),
      apply: inner.adjoint,
      adjoint: inner.apply,
      adjointOf: inner,
    };
  },
});
