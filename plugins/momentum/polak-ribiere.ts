import { defineMomentumRule } from '../../core/define.js';
import { z } from '../../core/schema.js';
import { conjugateRule } from './conjugate.js';

/**
 * β = ⟨d, d − d⁻⟩/‖d⁻‖², for the last two gradients.
 *
 * @example momentumDescent({ momentum: 'polak-ribiere', step: 'cauchy' })
 */
export const polakRibiere = defineMomentumRule({
  name: 'polak-ribiere',
  summary: 'The conjugate-gradient coefficient of Polak and Ribière.',
  options: z.strictObject({}),
  create: (_, context, subject) =>
    conjugateRule(context, subject, ({ alongChange, lastSquared }) => alongChange / lastSquared),
});
