import type { Space } from '../../core/contracts/arrays.js';
import type { Operator, OperatorProperties } from '../../core/contracts/operator.js';
import { defineOperator } from '../../core/define.js';
import { entryCount } from '../../core/space.js';
import { completed, diagonalNormal } from '../properties.js';
import { partsOnSplitDomain, splitOptions } from './split-domain.js';
import { piecesOf, sideBySide, stackedSpace } from './stacking.js';

/** The diagonal of A*A, if that is all of it. */
function gramDiagonal(parts: readonly Operator[], domain: Space): Float64Array | undefined {
  const diagonal = new Float64Array(entryCount(domain));
  let offset = 0;
  for (const part of parts) {
    const { orthogonalColumns, normal } = completed(part.properties);
    const own = normal?.basis === 'identity' ? normal.eigenvalues() : undefined;
    const constant = orthogonalColumns ?? NaN;
    if (!own && orthogonalColumns === undefined) return undefined;
    // In a real whole, each entry of a complex part is two entries.
    const copies = part.domain.complex && !domain.complex ? 2 : 1;
    for (let i = 0; i < copies * entryCount(part.domain); i++)
      diagonal[offset++] = own ? own[Math.floor(i / copies)] : constant;
  }
  return diagonal;
}

function blockProperties(parts: readonly Operator[], domain: Space): OperatorProperties {
  const each = parts.map((part) => completed(part.properties));
  const shared = (name: 'identity' | 'orthogonalRows'): number | undefined =>
    each.every((properties) => properties[name] === each[0][name]) ? each[0][name] : undefined;
  const norms = each.flatMap(({ norm }) => norm ?? []);
  const diagonal = gramDiagonal(parts, domain);
  return completed({
    ...(diagonal && diagonalNormal(diagonal)),
    identity: shared('identity'),
    orthogonalRows: shared('orthogonalRows'),
    norm: norms.length === parts.length ? Math.max(...norms) : undefined,
  });
}

/**
 * (x₁, …, xₖ) ↦ (A₁x₁, …, Aₖxₖ), end to end on both sides. Blocks that have no size of their own take it from
 * `shapes`, or share equally what the others leave of the input.
 *
 * @example blockDiagonal({ operators: ['dct', 'difference'], shapes: [[8, 8], [10]] })
 */
export const blockDiagonal = defineOperator({
  name: 'block-diagonal',
  summary: 'Operators that each act on their own piece of the input.',
  options: splitOptions,
  create(options, context) {
    const { parts, domain } = partsOnSplitDomain(options, context);
    const ranges = parts.map((part) => part.range);
    const inputs = piecesOf(parts.map((part) => part.domain));
    const outputs = piecesOf(ranges);
    return {
      domain,
      range: stackedSpace(ranges),
      properties: blockProperties(parts, domain),
      apply: sideBySide(
        parts.map((part) => part.apply),
        outputs,
        inputs,
      ),
      adjoint: sideBySide(
        parts.map((part) => part.adjoint),
        inputs,
        outputs,
      ),
    };
  },
});
