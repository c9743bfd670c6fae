import { defineOperator } from '../../core/define.js';
import { z } from '../../core/schema.js';
import { domainOptions } from '../domain.js';
import { completed } from '../properties.js';
import { operatorList, partsOnOneDomain } from './parts.js';
import { gramSum, normalSum } from './stack-properties.js';
import { piecesOf, sideBySide, stackedSpace, summed } from './stacking.js';

/**
 * x ↦ (A₁x, …, Aₖx), end to end. Images of one shape stack along a new first axis; real and complex
 * results together make a real vector.
 *
 * @example vstack({ operators: ['identity', 'gradient'] })
 */
export const vstack = defineOperator({
  name: 'vstack',
  summary: 'Operators one above another: one input, their results end to end.',
  options: z.strictObject({ operators: operatorList.describe('the blocks, from the top'), ...domainOptions }),
  create({ operators, ...options }, context) {
    const { parts, domain } = partsOnOneDomain(operators, options, context);
    const ranges = parts.map((part) => part.range);
    const pieces = piecesOf(ranges);
    const { properties, shift, others } = gramSum(parts, 'orthogonalColumns');
    return {
      domain,
      range: stackedSpace(ranges),
      properties: completed({ ...properties, normal: normalSum(others, shift, domain) }),
      apply: sideBySide(
        parts.map((part) => part.apply),
        pieces,
      ),
      adjoint: summed(
        parts.map((part) => part.adjoint),
        domain,
        context,
        pieces,
      ),
    };
  },
});
