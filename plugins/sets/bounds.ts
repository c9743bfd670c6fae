import type { Context } from '../../core/contracts/context.js';
import type { Conjugate, Prox } from '../../core/contracts/term.js';
import { indicator, onCone } from './membership.js';

/** One bound for all entries, or one for each. */
export type Bound = number | Float64Array;

export const boundAt = (bound: Bound, index: number): number =>
  typeof bound === 'number' ? bound : bound[index];

const part = (bound: Bound, start: number, end: number): Bound =>
  typeof bound === 'number' ? bound : bound.subarray(start, end);

const isFinite = (bound: Bound): boolean =>
  typeof bound === 'number' ? Number.isFinite(bound) : bound.every(Number.isFinite);

/** The set lower ≤ x ≤ upper, for real x. */
export function betweenBounds(lower: Bound, upper: Bound, context: Context): Prox {
  const { vector } = context;
  const uniform = typeof lower === 'number' && typeof upper === 'number';
  const clamp = (value: number, index: number, factor = 1): number =>
    Math.min(Math.max(value, factor * boundAt(lower, index)), factor * boundAt(upper, index));
  const support: Conjugate = {
    value(y) {
      let sum = 0;
      let unbounded = 0;
      for (let i = 0; i < y.length; i++) {
        const bound = boundAt(y[i] > 0 ? upper : lower, i);
        if (Number.isFinite(bound)) sum += bound * y[i];
        else {
          unbounded = Math.max(unbounded, Math.abs(y[i]));
          sum += clamp(0, i) * y[i];
        }
      }
      return sum + indicator(unbounded, vector.maxAbs(y));
    },
    prox(out, y, step) {
      for (let i = 0; i < out.length; i++) out[i] = y[i] - clamp(y[i], i, step);
    },
  };
  return {
    properties: { convex: true, set: true, separable: true, symmetric: uniform && lower === -upper },
    value(x) {
      let excess = 0;
      for (let i = 0; i < x.length; i++) excess = Math.max(excess, Math.abs(x[i] - clamp(x[i], i)));
      return indicator(excess, vector.maxAbs(x));
    },
    prox(out, x) {
      if (uniform) return vector.clamp(out, x, lower, upper);
      for (let i = 0; i < out.length; i++) out[i] = clamp(x[i], i);
    },
    entryProx: (entry, _step, index) => void (entry[0] = clamp(entry[0], index)),
    conjugate: isFinite(lower) && isFinite(upper) ? support : onCone(support),
    slice: (start, end) => betweenBounds(part(lower, start, end), part(upper, start, end), context),
  };
}
