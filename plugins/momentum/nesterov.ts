import { defineMomentumRule } from '../../core/define.js';
import { z } from '../../core/schema.js';

/**
 * βₖ = (tₖ₋₁ − 1)/tₖ, with t₋₁ = t₀ = 1 and t⁺ = (1 + √(1 + 4t²))/2.
 *
 * @example inertial('forward-backward', 'nesterov')
 */
export const nesterov = defineMomentumRule({
  name: 'nesterov',
  summary: "Nesterov's coefficients, which tend to 1.",
  options: z.strictObject({
    lead: z.boolean().default(false).describe('run one index ahead, as some papers do'),
  }),
  create({ lead }, context) {
    const grown = (t: number): number => (1 + Math.sqrt(1 + 4 * t * t)) / 2;
    const first = { last: 1, next: lead ? grown(1) : 1 };
    const t = context.slots({ ...first });
    return {
      bound: 1,
      coefficient() {
        const beta = (t.last - 1) / t.next;
        t.last = t.next;
        t.next = grown(t.next);
        return beta;
      },
      restart: () => void Object.assign(t, first),
    };
  },
});
