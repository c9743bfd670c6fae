import { defineProx } from '../../core/define.js';
import { option, z } from '../../core/schema.js';
import { readMask, readPoint } from '../losses/data.js';
import { indicator, onCone } from './membership.js';
import { radiusOption } from './radius.js';

/**
 * The set ‖mask ⊙ (x − centre)‖₂ ≤ radius. Entries where the mask is 0 are free.
 *
 * @example prox(l2Ball({ radius: 1 }), [3, 4]); // [0.6, 0.8]
 */
export const l2Ball = defineProx({
  name: 'l2-ball',
  summary: 'The Euclidean ball ‖mask ⊙ (x − centre)‖₂ ≤ radius.',
  options: z.strictObject({
    radius: radiusOption,
    centre: option.array().optional().describe('the centre; the origin by default'),
    mask: option.array().optional().describe('1 at the entries that count, and 0 at the free ones'),
  }),
  properties: { convex: true, set: true, complex: true },
  create({ radius, ...options }, context) {
    const { vector, allocate } = context;
    const given = options.centre && readPoint(options.centre, 'centre', context);
    const space = given?.space ?? context.space;
    const centre = given?.data ?? allocate(space.size);
    const mask = options.mask && readMask(options.mask, space, context);
    const free = allocate(mask ? space.size : 0);
    if (mask) {
      vector.multiply(centre, centre, mask);
      mask.forEach((counts, i) => (free[i] = 1 - counts));
    }
    const size = radius + vector.norm(centre);
    const offset = allocate(space.size);

    /** Writes offset = mask ⊙ x − factor·centre, and returns its length. */
    const measure = (x: Float64Array, factor: number): number => {
      if (mask) vector.multiply(offset, x, mask);
      vector.combine(offset, 1, mask ? offset : x, -factor, centre);
      return vector.norm(offset);
    };
    const conjugate = {
      value(y: Float64Array): number {
        const length = measure(y, 0);
        const outside = mask ? indicator(Math.sqrt(vector.squaredDistance(y, offset)), length) : 0;
        return radius * length + vector.dot(y, centre) + outside;
      },
      prox(out: Float64Array, y: Float64Array, step: number): void {
        const length = measure(y, step);
        vector.scale(out, length <= step * radius ? 0 : 1 - (step * radius) / length, offset);
      },
    };
    return {
      space,
      properties: { symmetric: !given && !mask },
      centre: given?.data,
      ball: mask ? undefined : { radius },
      value: (x) => indicator(measure(x, 1) - radius, size),
      prox(out, x) {
        const length = measure(x, 1);
        if (length <= radius) return out.set(x);
        // Built up from the centre, so that the result has none of the rounding of a distant x.
        if (!mask) return vector.combine(out, 1, centre, radius / length, offset);
        vector.combine(offset, 1, centre, radius / length, offset);
        vector.multiply(out, x, free);
        vector.combine(out, 1, out, 1, offset);
      },
      conjugate: mask ? onCone(conjugate) : conjugate,
    };
  },
});
