import type { Space } from '../../core/contracts/arrays.js';
import { defineProx } from '../../core/define.js';
import { option, z } from '../../core/schema.js';
import { fitted } from '../losses/data.js';
import { betweenBounds, boundAt } from './bounds.js';

const bound = z.union([z.number(), z.literal([-Infinity, Infinity]), option.array()]);

/**
 * The set lower ≤ x ≤ upper. Each bound is a number or an array, and may be infinite.
 *
 * @example prox(box({ lower: 0, upper: [1, Infinity] }), [3, 3]); // [1, 3]
 */
export const box = defineProx({
  name: 'box',
  summary: 'The box lower ≤ x ≤ upper.',
  options: z.strictObject({
    lower: bound.optional().describe('the lower bound of every entry, or of each; none by default'),
    upper: bound.optional().describe('the upper bound of every entry, or of each; none by default'),
  }),
  properties: { convex: true, set: true, separable: true },
  create(options, context) {
    let space: Space | undefined;
    const [lower, upper] = (['lower', 'upper'] as const).map((name) => {
      const input = options[name] ?? (name === 'lower' ? -Infinity : Infinity);
      if (typeof input === 'number') return input;
      const array = context.array(input, name, { infinite: true });
      space ??= context.knownSpace ?? array.space;
      if (space.complex) throw context.invalid('it has no complex form, but its input is complex.');
      return fitted(array, name, space, context).data;
    });
    for (let i = 0; i < (space?.size ?? 1); i++) {
      const [low, high] = [boundAt(lower, i), boundAt(upper, i)];
      if (!(high - low >= 0))
        throw context.invalid(
          `no number lies between lower ${low} and upper ${high}${space ? ` at entry ${i}` : ''}.`,
        );
    }
    return { ...betweenBounds(lower, upper, context), space };
  },
});
