import type { Space } from '../../core/contracts/arrays.js';
import type { Context } from '../../core/contracts/context.js';
import { entryCount, spaceOf } from '../../core/space.js';
import type { Penalty } from './magnitudes.js';

/** The whole of a variable, or a range of its entries. */
export interface Part {
  readonly space: Space | undefined;
  /** This part of an array over the whole variable, with `width` values for each entry. */
  readonly cut: (array: Float64Array, width?: number) => Float64Array;
}

/** A sum of functions of one entry each, with its slices. `build` makes the term of any part of the variable. */
export function separable(
  context: Context,
  space: Space | undefined,
  build: (part: Part) => Penalty,
): Penalty {
  const termOf = (own: Space | undefined, offset: number): Penalty => {
    const count = own ? entryCount(own) : Infinity;
    const term = build({
      space: own,
      cut: (array, width = 1) => array.subarray(width * offset, width * (offset + count)),
    });
    return {
      ...term,
      // A space that came from the context is not the term's own claim.
      space: own === context.knownSpace ? undefined : own,
      properties: { separable: true, complex: true, ...term.properties },
      slice: (start, end) => {
        if (!(Number.isInteger(start) && Number.isInteger(end) && 0 <= start && start <= end && end <= count))
          throw context.invalid(
            `the slice from ${start} to ${end} must be whole numbers in order, within 0 to ${count}.`,
          );
        return termOf(spaceOf([end - start], { complex: own?.complex }), offset + start);
      },
    };
  };
  return termOf(space, 0);
}
