import type { ArrayInput } from '../../core/contracts/arrays.js';
import type { Context, ResidentArray } from '../../core/contracts/context.js';
import type { Smooth, Term } from '../../core/contracts/term.js';
import { option } from '../../core/schema.js';
import { entryCount, spaceOf } from '../../core/space.js';
import { translated } from '../calculus/translate.js';
import { realOrComplex, type Penalty } from '../penalties/magnitudes.js';
import { readMask, sliceOf } from './data.js';
import { entrywise, type EntryLoss } from './entrywise.js';
import { createLoss, lossOptions, type LossOptions } from './loss.js';

/** An even, smooth, convex function φ, given for t ≥ 0, whose slope stays below `steepest`. */
export interface Profile {
  readonly value: (t: number) => number;
  readonly slope: (t: number) => number;
  readonly curvature: (t: number) => number;
  readonly prox: (t: number, step: number) => number;
  readonly conjugate: (y: number) => number;
  readonly steepest: number;
}

/** The options of a loss that depends only on the sizes of the residuals. */
export const residualOptions = {
  ...lossOptions,
  mask: option.array().optional().describe('1 at the entries of b that count, and 0 at the others'),
};

/** counts·φ(|r|), where the mask's entry stands in the place of the datum. */
function masked({ value, slope, curvature, prox, conjugate, steepest }: Profile): EntryLoss {
  return {
    value: (r, counts) => counts * value(Math.abs(r)),
    slope: (r, counts) => counts * Math.sign(r) * slope(Math.abs(r)),
    curvature: (r, counts) => counts * curvature(Math.abs(r)),
    lipschitz: curvature(0),
    prox: (r, counts, step) => (counts ? Math.sign(r) * prox(Math.abs(r), step) : r),
    conjugate: {
      value: (y) => conjugate(Math.abs(y)),
      lower: (counts) => -counts * steepest,
      upper: (counts) => counts * steepest,
    },
  };
}

/** weight·Σ maskᵢ·φ(|(Ax − b)ᵢ|), real or complex. */
export function residualLoss(
  profile: Profile,
  options: LossOptions & { readonly mask?: ArrayInput },
  context: Context,
): Smooth {
  const loss = masked(profile);
  const around = (target: ResidentArray, mask: ResidentArray): Term => {
    const real = { ...entrywise(loss, mask, options.weight, context), centre: undefined } as Penalty;
    const term = translated(realOrComplex(context, target.space, real), target, context);
    return {
      ...term,
      properties: { ...term.properties, complex: true },
      slice: (start, end) => around(sliceOf(target, start, end), sliceOf(mask, start, end)),
    };
  };
  return createLoss(options, context, (target) => {
    const space = spaceOf(target.space.shape);
    const data = options.mask
      ? readMask(options.mask, space, context)
      : context.allocate(entryCount(space)).fill(1);
    return around(target, { data, space });
  }) as Smooth;
}
