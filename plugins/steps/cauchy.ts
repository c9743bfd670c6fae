import { defineStepRule } from '../../core/define.js';
import { z } from '../../core/schema.js';
import { firstStep } from './first-step.js';
import { nonMonotoneSearch, safeguardOption } from './non-monotone.js';

/**
 * The step that minimises a quadratic f along the search direction: ‖r‖²/‖Ar‖² for the lasso, where r is
 * the subgradient of least norm. Where signs change it can be too long, and without the safeguard may cycle.
 *
 * @example forwardBackward({ step: 'cauchy' })
 */
export const cauchy = defineStepRule({
  name: 'cauchy',
  summary: 'The exact step along the steepest descent, for one product.',
  options: z.strictObject({ safeguard: safeguardOption }),
  create: ({ safeguard }, context, subject) => ({
    propose: (view) => firstStep(view, subject),
    revise: safeguard ? nonMonotoneSearch(context) : undefined,
  }),
});
