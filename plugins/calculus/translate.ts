import type { Context, ResidentArray } from '../../core/contracts/context.js';
import type { Conjugate, Prox, Term } from '../../core/contracts/term.js';
import { defineProx } from '../../core/define.js';
import { option, z } from '../../core/schema.js';
import { readPoint, sliceOf, widthOf } from '../losses/data.js';
import { forgivingRounding } from './rounded-set.js';
import { addEntry, moved, offsetFrom, tilted } from './shift.js';

function translatedParts(
  { outer, operator }: NonNullable<Term['composed']>,
  by: Float64Array,
  context: Context,
): Term['composed'] {
  const { range: space } = operator;
  const data = context.allocate(space.size);
  context.uncounted(() => operator.apply(data, by));
  return { operator, outer: context.term(translated(outer, { data, space }, context), space) };
}

/** f(x − by) */
export function translated(term: Term, shift: ResidentArray, context: Context): Term {
  const { data: by, space } = shift;
  const { gradient, curvature, conjugate, composed, entryProx, slice } = term;
  const offset = offsetFrom(by, context);
  const width = widthOf(space);
  const centre = context.allocate(space.size);
  context.vector.combine(centre, 1, by, 1, term.centre ?? centre);
  return forgivingRounding(
    {
      space,
      properties: { ...term.properties, symmetric: false },
      ...moved(term, by, context),
      gradient: gradient && ((out, x) => gradient(out, offset(x))),
      curvature: curvature && ((out, x) => curvature(out, offset(x))),
      lipschitz: term.lipschitz,
      hessian: term.hessian,
      conjugate: conjugate && ({ scale: conjugate.scale, ...tilted(conjugate, by, context) } as Conjugate),
      composed: composed && translatedParts(composed, by, context),
      // A function of Ax pulls towards data of its own, which the shift does not show.
      centre: term.centre || !(composed || term.hessian?.operator) ? centre : undefined,
      entryProx:
        entryProx &&
        ((entry, step, index) => {
          addEntry(entry, -1, by, index, width);
          entryProx(entry, step, index);
          addEntry(entry, 1, by, index, width);
        }),
      slice: slice && ((start, end) => translated(slice(start, end), sliceOf(shift, start, end), context)),
    },
    context,
  );
}

/**
 * f(x − by): the function moved so that its origin lies at `by`.
 *
 * @example prox(translate({ fn: 'l1', by: [1, 2] }), [3, 2]); // [2, 2]
 */
export const translate = defineProx({
  name: 'translate',
  summary: 'A moved function f(x − by).',
  options: z.strictObject({
    fn: option.term().describe('the function'),
    by: option.array().describe('where its origin is moved to'),
  }),
  create({ fn, by }, context) {
    const shift = readPoint(by, 'by', context);
    return translated(context.term(fn, shift.space), shift, context) as Prox;
  },
});
