import { defineOperator } from '../../core/define.js';
import { z } from '../../core/schema.js';
import { domainOptions } from '../domain.js';
import { completed } from '../properties.js';
import { commonRange, operatorList, partsOnOneDomain } from './parts.js';
import { summed } from './stacking.js';

/**
 * x ↦ Σ Aᵢx.
 *
 * @example add({ operators: ['identity', scaled({ operator: 'laplacian', factor: -0.1 })] }) // sharpening
 */
export const add = defineOperator({
  name: 'add',
  summary: 'The sum of operators.',
  options: z.strictObject({ operators: operatorList.describe('the terms'), ...domainOptions }),
  create({ operators, ...options }, context) {
    const { parts, domain } = partsOnOneDomain(operators, options, context);
    const range = commonRange(parts, context);
    const multiples = parts.flatMap((part) => part.properties?.identity ?? []);
    const identity = multiples.length === parts.length ? multiples.reduce((sum, c) => sum + c) : undefined;
    return {
      domain,
      range,
      properties: completed({ identity }),
      apply: summed(
        parts.map((part) => part.apply),
        range,
        context,
      ),
      adjoint: summed(
        parts.map((part) => part.adjoint),
        domain,
        context,
      ),
    };
  },
});
