import type { Space } from '../../core/contracts/arrays.js';
import type { Context } from '../../core/contracts/context.js';
import type { Basis, Operator, OperatorProperties } from '../../core/contracts/operator.js';
import { TRANSFORMS } from '../../core/transforms.js';

/** What follows from A*A = I. */
export function isometryProperties(domain: Space, range: Space): OperatorProperties {
  return {
    norm: 1,
    orthogonalColumns: 1,
    ...(range.size === domain.size && { orthogonalRows: 1 }),
  };
}

/** The transform of a basis as an operator; `inverse` is for transforms whose range is their domain. */
export function unitaryOperator(basis: Basis, domain: Space, inverse: boolean, context: Context): Operator {
  const transform = context.service(TRANSFORMS)(basis, domain);
  const forward: Operator['apply'] = (out, x) => transform.forward(out, x);
  const backward: Operator['apply'] = (out, y) => transform.inverse(out, y);
  return {
    domain,
    range: transform.range,
    properties: { ...isometryProperties(domain, transform.range), transform: { basis, inverse } },
    apply: inverse ? backward : forward,
    adjoint: inverse ? forward : backward,
  };
}
