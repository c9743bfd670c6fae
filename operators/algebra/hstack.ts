import { defineOperator } from '../../core/define.js';
import { completed } from '../properties.js';
import { commonRange } from './parts.js';
import { partsOnSplitDomain, splitOptions } from './split-domain.js';
import { gramSum } from './stack-properties.js';
import { piecesOf, sideBySide, summed } from './stacking.js';

/**
 * (x₁, …, xₖ) ↦ Σ Aᵢxᵢ, with the xᵢ end to end in one input. Blocks that have no size of their own take it
 * from `shapes`, or share what the others leave of the input, or are taken to be square.
 *
 * @example hstack({ operators: [A, 'identity'] }) // a signal, and sparse errors in its measurements
 */
export const hstack = defineOperator({
  name: 'hstack',
  summary: 'Operators side by side: their inputs end to end, their results added.',
  options: splitOptions,
  create(options, context) {
    const { parts, domain } = partsOnSplitDomain(options, context, (sized) => sized.range);
    const range = commonRange(parts, context);
    const pieces = piecesOf(parts.map((part) => part.domain));
    return {
      domain,
      range,
      parts,
      properties: completed(gramSum(parts, 'orthogonalRows').properties),
      apply: summed(
        parts.map((part) => part.apply),
        range,
        context,
        pieces,
      ),
      adjoint: sideBySide(
        parts.map((part) => part.adjoint),
        pieces,
      ),
    };
  },
});
