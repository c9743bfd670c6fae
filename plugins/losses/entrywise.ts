import type { Context, ResidentArray } from '../../core/contracts/context.js';
import type { Conjugate, Term, TermProperties } from '../../core/contracts/term.js';
import { ROUNDING } from '../sets/membership.js';
import { sliceOf } from './data.js';

type OfEntry = (z: number, b: number) => number;

/** A convex function φ(z, b) of one real prediction z and its datum b. */
export interface EntryLoss {
  readonly value: OfEntry;
  readonly slope?: OfEntry;
  readonly curvature?: OfEntry;
  /** A bound on the curvature. */
  readonly lipschitz?: number;
  /** argmin step·φ(z, b) + ½(z − v)² */
  readonly prox: (v: number, b: number, step: number) => number;
  /** φ*(y, b), which is finite on [lower(b), upper(b)], an interval that holds 0. */
  readonly conjugate: {
    readonly value: OfEntry;
    readonly lower: (b: number) => number;
    readonly upper: (b: number) => number;
  };
  /** Faster versions of whole abilities, for the data b. */
  readonly loops?: (b: Float64Array, weight: number) => Term;
}

const PROPERTIES: TermProperties = { convex: true, separable: true };

function conjugateOf(
  { value, lower, upper }: EntryLoss['conjugate'],
  b: Float64Array,
  weight: number,
  { vector }: Context,
): Conjugate {
  const nearest = (y: number, datum: number): number =>
    Math.min(Math.max(y / weight, lower(datum)), upper(datum));
  // The slopes of a loss with a bounded conjugate domain are of the size of the weight, however small y is.
  const unit = Number.isFinite(upper(b[0]) - lower(b[0])) ? weight * (upper(b[0]) - lower(b[0])) : 0;
  const slack = (y: Float64Array): number => ROUNDING * Math.max(vector.maxAbs(y), unit);
  return {
    value(y) {
      const allowed = slack(y);
      if (Number.isNaN(allowed)) return NaN;
      if (weight === 0) return allowed === 0 ? 0 : Infinity;
      let sum = 0;
      for (let i = 0; i < y.length; i++) {
        const inside = nearest(y[i], b[i]);
        if (Math.abs(y[i] - weight * inside) > (ROUNDING * weight * Math.abs(inside) || allowed))
          return Infinity;
        sum += value(inside, b[i]);
      }
      return weight * sum;
    },
    scale(y) {
      const allowed = slack(y);
      if (weight === 0) return allowed === 0 ? 1 : 0;
      let scale = 1;
      for (let i = 0; i < y.length; i++) {
        const ratio = y[i] / weight;
        const inside = nearest(y[i], b[i]);
        if (inside !== ratio && (inside !== 0 || Math.abs(y[i]) > allowed))
          scale = Math.min(scale, Math.abs(inside / ratio));
      }
      return scale;
    },
  };
}

/** weight·Σ φ(xᵢ, bᵢ) */
export function entrywise(loss: EntryLoss, target: ResidentArray, weight: number, context: Context): Term {
  const { data: b, space } = target;
  const { value, slope, curvature, lipschitz, prox } = loss;
  const each = (of: OfEntry) => (out: Float64Array, x: Float64Array) => {
    for (let i = 0; i < out.length; i++) out[i] = weight === 0 ? 0 * x[i] : weight * of(x[i], b[i]);
  };
  const proxOf = (v: number, index: number, step: number): number =>
    step * weight === 0 || Number.isNaN(v) ? v : prox(v, b[index], step * weight);
  return {
    space,
    properties: PROPERTIES,
    value(x) {
      if (weight === 0) return 0 * context.vector.maxAbs(x);
      let sum = 0;
      for (let i = 0; i < x.length; i++) sum += value(x[i], b[i]);
      return weight * sum;
    },
    gradient: slope && each(slope),
    curvature: curvature && each(curvature),
    lipschitz: lipschitz === undefined ? undefined : () => weight * lipschitz,
    prox(out, x, step) {
      for (let i = 0; i < out.length; i++) out[i] = proxOf(x[i], i, step);
    },
    entryProx: (entry, step, index) => void (entry[0] = proxOf(entry[0], index, step)),
    conjugate: conjugateOf(loss.conjugate, b, weight, context),
    centre: b,
    slice: (start, end) => entrywise(loss, sliceOf(target, start, end), weight, context),
    ...loss.loops?.(b, weight),
  };
}
