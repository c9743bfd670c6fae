import { defineStepRule } from '../../core/define.js';
import { z } from '../../core/schema.js';
import { firstStep } from './first-step.js';

/**
 * The step that minimises a quadratic f along the search direction: ‖r‖²/‖Ar‖² for the lasso, where r is
 * the subgradient of least norm. It has no safeguard of its own; `non-monotone` adds one.
 *
 * @example forwardBackward({ step: nonMonotone({ rule: 'cauchy' }) })
 */
export const cauchy = defineStepRule({
  name: 'cauchy',
  summary: 'The exact step along the steepest descent, for one product.',
  options: z.strictObject({}),
  create: (_, __, subject) => ({ propose: (view) => firstStep(view, subject) }),
});
