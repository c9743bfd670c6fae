import { defineMomentumRule } from '../../core/define.js';
import { z } from '../../core/schema.js';
import { conjugateRule } from './conjugate.js';

/**
 * β = ⟨d, d − d⁻⟩/⟨p, d − d⁻⟩, for the last two gradients and the last direction p.
 *
 * @example momentumDescent({ momentum: 'hestenes-stiefel', step: 'cauchy' })
 */
export const hestenesStiefel = defineMomentumRule({
  name: 'hestenes-stiefel',
  summary: 'The conjugate-gradient coefficient of Hestenes and Stiefel.',
  options: z.strictObject({
    negated: z.boolean().default(false).describe('the opposite sign, which the literal proximal form needs'),
  }),
  create: ({ negated }, context, subject) =>
    conjugateRule(
      context,
      subject,
      ({ alongChange, curvature }) => (negated ? -alongChange : alongChange) / curvature,
    ),
});
