import type { Context } from '../../core/contracts/context.js';
import type { Conjugate, TermProperties } from '../../core/contracts/term.js';
import { realOrComplex, type Penalty } from './magnitudes.js';
import { separable } from './separable.js';

/** A function g of one entry's magnitude. Signs, phases and NaN are dealt with elsewhere. */
export interface Profile {
  readonly value: (size: number) => number;
  /** The prox of step·g at a size above 0. */
  readonly shrink: (size: number, step: number) => number;
  /** g′ and g″, where g is smooth, with a bound on |g″|. */
  readonly smooth?: {
    readonly slope: (size: number) => number;
    readonly curvature: (size: number) => number;
    readonly lipschitz: number;
  };
  /** g = weight·|·| − P for a convex P with this slope. */
  readonly split?: { readonly weight: number; readonly slope: (size: number) => number };
  /** The conjugate of Σ g(|xᵢ|) on real values. */
  readonly conjugate?: Conjugate;
  readonly properties?: TermProperties;
}

/** Extends a map of positive sizes to an odd function, which keeps 0 and NaN. */
function odd(map: Profile['shrink'], value: number, step: number): number {
  if (value > 0) return map(value, step);
  return value < 0 ? 0 - map(-value, step) : value;
}

function even(map: Profile['value'], value: number): number {
  return Number.isNaN(value) ? NaN : map(Math.abs(value));
}

const oddMap =
  (map: Profile['shrink']) =>
  (out: Float64Array, x: Float64Array, step = 0): void => {
    for (let i = 0; i < x.length; i++) out[i] = odd(map, x[i], step);
  };

/** Σ g(|xᵢ|) on real or complex values, with every ability that follows from the profile of g. */
export function entrywise(
  context: Context,
  { value, shrink, smooth, split, conjugate, properties }: Profile,
): Penalty {
  const real: Penalty = {
    properties: { convex: false, symmetric: true, ...properties },
    value: (x) => {
      let sum = 0;
      for (let i = 0; i < x.length; i++) sum += even(value, x[i]);
      return sum;
    },
    prox: oddMap(shrink),
    entryProx: (entry, step) => {
      entry[0] = odd(shrink, entry[0], step);
    },
    conjugate,
    split: split && { weight: split.weight, subgradient: oddMap(split.slope) },
    ...(smooth && {
      gradient: oddMap(smooth.slope),
      lipschitz: () => smooth.lipschitz,
      curvature: (out, x) => {
        for (let i = 0; i < x.length; i++) out[i] = even(smooth.curvature, x[i]);
      },
    }),
  };
  return separable(context, context.knownSpace, (part) => realOrComplex(context, part.space, real));
}
