import type { Space } from '../../core/contracts/arrays.js';
import type { Context } from '../../core/contracts/context.js';
import type { Term } from '../../core/contracts/term.js';
import { indicator } from '../sets/membership.js';
import { isImmediate } from './carried.js';

/**
 * A set that sees only x − by or Ax cannot allow for the rounding of x itself, and may refuse its own
 * projection. This gives a refused point a second test, by its distance. Other terms are left as they are.
 */
export function forgivingRounding(term: Term & { space: Space }, context: Context): Term {
  const { value, prox } = term;
  if (!term.properties?.set || !isImmediate(term) || !value || !prox) return term;
  const { vector } = context;
  const nearest = context.allocate(term.space.size);
  return {
    ...term,
    value(x) {
      const first = value(x);
      if (first !== Infinity) return first;
      context.uncounted(() => prox(nearest, x, 1));
      return indicator(Math.sqrt(vector.squaredDistance(nearest, x)), vector.norm(x));
    },
  };
}
