import { defineMomentumRule } from '../../core/define.js';
import { z } from '../../core/schema.js';
import { conjugateRule } from './conjugate.js';

/**
 * β = ‖d‖²/‖d⁻‖², for the last two gradients.
 *
 * @example momentumDescent({ momentum: 'fletcher-reeves', step: 'cauchy' })
 */
export const fletcherReeves = defineMomentumRule({
  name: 'fletcher-reeves',
  summary: 'The conjugate-gradient coefficient of Fletcher and Reeves.',
  options: z.strictObject({}),
  create: (_, context, subject) =>
    conjugateRule(context, subject, ({ squared, lastSquared }) => squared / lastSquared),
});
