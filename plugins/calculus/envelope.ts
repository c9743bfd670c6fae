import type { Space } from '../../core/contracts/arrays.js';
import type { Context } from '../../core/contracts/context.js';
import type { Conjugate, Prox } from '../../core/contracts/term.js';
import { widthOf } from '../losses/data.js';
import { convexityOf, leastCurvature } from './carried.js';
import { spaceOfSlice, times } from './operand.js';

/** f* + (smoothing/2)‖·‖² */
function smoothedConjugate(
  { value, scale, prox }: Conjugate,
  smoothing: number,
  context: Context,
): Conjugate {
  return {
    value: (y) => value(y) + 0.5 * smoothing * context.vector.dot(y, y),
    scale,
    prox:
      prox &&
      ((out, y, step) => {
        const damping = 1 / (1 + step * smoothing);
        prox(out, times(out, damping, y, context), step * damping);
      }),
  };
}

/** min over u of f(u) + ‖u − x‖²/(2·smoothing), for an f with a value. It is smooth when f is convex. */
export function envelope(term: Prox, smoothing: number, space: Space, context: Context): Prox {
  const { vector } = context;
  const { prox, conjugate, entryProx, slice, properties = {} } = term;
  const nearest = context.allocate(space.size);
  const nearestEntry = new Float64Array(widthOf(space));
  const least = leastCurvature(term);
  const gradient = (out: Float64Array, x: Float64Array): void => {
    // x − prox(x) loses its digits as the smoothing shrinks; the conjugate's prox gives it directly.
    if (conjugate?.prox) return conjugate.prox(out, times(out, 1 / smoothing, x, context), 1 / smoothing);
    prox(out, x, smoothing);
    vector.combine(out, 1, x, -1, out);
    times(out, 1 / smoothing, out, context);
  };
  return {
    space,
    properties: {
      ...properties,
      ...convexityOf(least >= 0 ? least / (1 + smoothing * least) : -Infinity),
      set: false,
    },
    value(x) {
      prox(nearest, x, smoothing);
      return (
        (properties.set ? 0 : term.value!(nearest)) + vector.squaredDistance(nearest, x) / (2 * smoothing)
      );
    },
    ...(least >= 0 && { gradient, lipschitz: () => 1 / smoothing }),
    prox(out, x, step) {
      prox(nearest, x, smoothing + step);
      vector.addDifference(out, x, step / (smoothing + step), nearest, x);
    },
    conjugate: conjugate && smoothedConjugate(conjugate, smoothing, context),
    centre: term.centre,
    entryProx:
      entryProx &&
      ((entry, step, index) => {
        for (let part = 0; part < nearestEntry.length; part++) nearestEntry[part] = entry[part];
        entryProx(nearestEntry, smoothing + step, index);
        for (let part = 0; part < nearestEntry.length; part++)
          entry[part] += (step / (smoothing + step)) * (nearestEntry[part] - entry[part]);
      }),
    slice:
      slice &&
      ((start, end) =>
        envelope(slice(start, end) as Prox, smoothing, spaceOfSlice(space, start, end), context)),
  };
}
