import { after } from '../../core/after.js';
import type { Space } from '../../core/contracts/arrays.js';
import type { Context } from '../../core/contracts/context.js';
import type { Prox, Term } from '../../core/contracts/term.js';
import { defineProx } from '../../core/define.js';
import { option, z } from '../../core/schema.js';
import { widthOf } from '../losses/data.js';
import {
  assertDeclared,
  convexityOf,
  isImmediate,
  isotropicWeight,
  proxQuality,
  withProx,
} from './carried.js';
import { gradientAtZero, readOperand, spaceOfSlice, times } from './operand.js';

/** The conjugate of a quadratic with the Hessian w·I is one with the Hessian I/w. */
function quadraticAbilities(term: Term, space: Space, context: Context): Term {
  const weight = isotropicWeight(term);
  if (!weight || !term.gradient) return {};
  const centre = gradientAtZero(term.gradient, 1, space, context);
  return {
    gradient: (out, y) => context.vector.combine(out, 1 / weight, y, -1 / weight, centre),
    curvature: (out) => void out.fill(1 / weight),
    lipschitz: () => 1 / weight,
    hessian: { weight: 1 / weight },
    centre,
  };
}

function conjugated(term: Prox, space: Space, context: Context): Prox {
  const { value, prox, entryProx, slice, properties = {} } = term;
  const primal = context.allocate(space.size);
  const byMoreau: Prox['prox'] = (out, y, step) =>
    after(prox(primal, times(primal, 1 / step, y, context), 1 / step), () =>
      context.vector.combine(out, 1, y, -step, primal),
    );
  const primalEntry = new Float64Array(widthOf(space));
  const lipschitz = term.lipschitz?.();
  return {
    space,
    properties: {
      ...proxQuality(term),
      ...convexityOf(lipschitz ? 1 / lipschitz : 0),
      separable: properties.separable,
      symmetric: properties.symmetric,
      complex: properties.complex,
      // Without a value nothing can confirm the prox.
      ...(!term.conjugate && { accuracy: 'heuristic' }),
    },
    value: term.conjugate?.value,
    prox: term.conjugate?.prox ?? byMoreau,
    ...quadraticAbilities(term, space, context),
    conjugate: value && { value, prox: isImmediate(term) ? prox : undefined },
    entryProx:
      entryProx &&
      ((entry, step, index) => {
        for (let part = 0; part < primalEntry.length; part++) primalEntry[part] = entry[part] / step;
        entryProx(primalEntry, 1 / step, index);
        for (let part = 0; part < primalEntry.length; part++) entry[part] -= step * primalEntry[part];
      }),
    slice:
      slice &&
      ((start, end) => conjugated(slice(start, end) as Prox, spaceOfSlice(space, start, end), context)),
  };
}

/**
 * The conjugate f*(y) = sup ⟨y, x⟩ − f(x) of a convex function. It has a value where f states its conjugate.
 *
 * @example prox(conjugate({ fn: 'l1' }), [3, -0.5]); // [1, -0.5]
 */
export const conjugate = defineProx({
  name: 'conjugate',
  summary: 'The convex conjugate of a function.',
  options: z.strictObject({ fn: option.term().describe('a convex function with a prox') }),
  properties: { convex: true },
  create({ fn }, context) {
    const { term, space } = readOperand(fn, context);
    assertDeclared(term, 'convex', context);
    return conjugated(withProx(term, context), space, context);
  },
});
