// What the low-rank problems share: a matrix or a stack of frames, of which some entries may be missing.
import type { ArrayInput, Space } from '../../core/contracts/arrays.js';
import type { Context } from '../../core/contracts/context.js';
import { option } from '../../core/schema.js';
import { spaceOf, spaceText } from '../../core/space.js';
import { sameShape } from '../../operators/domain.js';

export const MATRIX_TOLERANCE = 1e-4;

export const observedFields = {
  M: option.array('matrix').describe('a matrix, or frames × height × width; NaN marks a missing entry'),
  mask: option.array('matrix').optional().describe("in M's shape: 0 at the missing entries"),
};

export interface Observed {
  /** As the user gave it. */
  readonly shape: readonly number[];
  /** As a matrix: a stack has one frame in each row. */
  readonly space: Space;
  /** 0 at the missing entries. */
  readonly data: Float64Array;
  /** 1 at the observed entries and 0 at the rest; absent when all are observed. */
  readonly mask?: Float64Array;
}

export function readObserved(given: { M: ArrayInput; mask?: ArrayInput }, context: Context): Observed {
  const { data, space: own } = context.array(given.M, 'M', { missing: true });
  const { shape } = own;
  if (own.complex || shape.length < 2)
    throw context.invalid(`M must be a real matrix or a stack of frames, but it is ${spaceText(own)}.`);
  const space = spaceOf([shape[0], data.length / shape[0]]);
  if (!given.mask && !Number.isNaN(context.vector.sumAbs(data))) return { shape, space, data };

  const flags = given.mask && context.array(given.mask, 'mask');
  if (flags && (flags.space.complex || !sameShape(flags.space.shape, shape)))
    throw context.invalid(`mask is ${spaceText(flags.space)}, but M is ${spaceText(own)}. They must agree.`);
  const mask = context.allocate(data.length);
  for (let i = 0; i < data.length; i++) {
    if (Number.isNaN(data[i]) || flags?.data[i] === 0) data[i] = 0;
    else mask[i] = 1;
  }
  if (!mask.includes(1)) throw context.invalid('every entry of M is missing: it is NaN, or its mask is 0.');
  return { shape, space, data, mask };
}
