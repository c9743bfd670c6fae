import { defineMomentumRule } from '../../core/define.js';
import { z } from '../../core/schema.js';
import { conjugateRule } from './conjugate.js';

/**
 * β = ‖d‖²/⟨p, d − d⁻⟩, for the last two gradients and the last direction p.
 *
 * @example momentumDescent({ momentum: 'dai-yuan', step: 'cauchy' })
 */
export const daiYuan = defineMomentumRule({
  name: 'dai-yuan',
  summary: 'The conjugate-gradient coefficient of Dai and Yuan.',
  options: z.strictObject({}),
  create: (_, context, subject) =>
    conjugateRule(context, subject, ({ squared, curvature }) => squared / curvature),
});
