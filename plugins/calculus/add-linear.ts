import type { Context, ResidentArray } from '../../core/contracts/context.js';
import type { Conjugate, Prox, Term } from '../../core/contracts/term.js';
import { defineProx } from '../../core/define.js';
import { option, z } from '../../core/schema.js';
import { readPoint, sliceOf, widthOf } from '../losses/data.js';
import { isotropicWeight } from './carried.js';
import { addEntry, moved, tilted } from './shift.js';

function withLinear(term: Term, linear: ResidentArray, context: Context): Term {
  const { vector } = context;
  const { data: slope, space } = linear;
  const { gradient, conjugate, entryProx, slice } = term;
  const bend = isotropicWeight(term);
  let { centre } = term;
  if (bend) {
    centre = context.allocate(space.size);
    vector.combine(centre, 1, term.centre ?? centre, -1 / bend, slope);
  }
  return {
    space,
    properties: { ...term.properties, symmetric: false, set: false },
    ...tilted(term, slope, context),
    gradient:
      gradient &&
      ((out, x) => {
        gradient(out, x);
        vector.combine(out, 1, out, 1, slope);
      }),
    curvature: term.curvature,
    lipschitz: term.lipschitz,
    hessian: term.hessian,
    // The moved domain need not hold 0, so there is no `scale`.
    conjugate: conjugate && (moved(conjugate, slope, context) as Conjugate),
    centre,
    entryProx:
      entryProx &&
      ((entry, step, index) => {
        addEntry(entry, -step, slope, index, widthOf(space));
        entryProx(entry, step, index);
      }),
    slice: slice && ((start, end) => withLinear(slice(start, end), sliceOf(linear, start, end), context)),
  };
}

/**
 * f(x) + ⟨slope, x⟩, with the real part of the inner product on complex data.
 *
 * @example prox(addLinear({ fn: 'nonnegative', slope: [1, 1] }), [3, 0.5]); // [2, 0]
 */
export const addLinear = defineProx({
  name: 'add-linear',
  summary: 'A function plus a linear term, f(x) + ⟨slope, x⟩.',
  options: z.strictObject({
    fn: option.term().describe('the function'),
    slope: option.array().describe('the gradient of the linear term'),
  }),
  create({ fn, slope }, context) {
    const linear = readPoint(slope, 'slope', context);
    return withLinear(context.term(fn, linear.space), linear, context) as Prox;
  },
});
