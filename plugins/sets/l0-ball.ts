import { defineProx } from '../../core/define.js';
import { z } from '../../core/schema.js';
import { entryCount } from '../../core/space.js';
import { realOrComplex } from '../penalties/magnitudes.js';
import { indicator } from './membership.js';

/**
 * The set of x with at most `radius` non-zero entries. It is not convex; of equal entries the first are kept.
 *
 * @example prox(l0Ball({ radius: 2 }), [3, -1, 2]); // [3, 0, 2]
 */
export const l0Ball = defineProx({
  name: 'l0-ball',
  summary: 'The vectors with at most radius non-zero entries.',
  options: z.strictObject({ radius: z.int().nonnegative().describe('the most non-zero entries') }),
  properties: { convex: false, set: true, symmetric: true, complex: true },
  create({ radius }, context) {
    const { vector, space } = context;
    const sizes = context.allocate(entryCount(space));
    const dropped = sizes.length - radius;
    /** The largest size among the entries that must go; it leaves all the sizes sorted. */
    const cut = (x: Float64Array): number => {
      if (Number.isNaN(vector.maxAbs(x))) return NaN;
      if (dropped <= 0) return 0;
      for (let i = 0; i < x.length; i++) sizes[i] = Math.abs(x[i]);
      return sizes.sort()[dropped - 1];
    };
    return realOrComplex(context, space, {
      value: (x) => indicator(cut(x), vector.maxAbs(x)),
      prox(out, x) {
        const level = cut(x);
        if (!(level > 0)) return out.set(x);
        let ties = 0;
        while (sizes[dropped + ties] === level) ties++;
        for (let i = 0; i < x.length; i++) {
          const size = Math.abs(x[i]);
          out[i] = size > level || (size === level && ties-- > 0) ? x[i] : 0;
        }
      },
    });
  },
});
