// Moving a function and adding a linear term to it are conjugate to each other, so both rules use both halves.
import { after } from '../../core/after.js';
import type { Context } from '../../core/contracts/context.js';
import type { Term } from '../../core/contracts/term.js';

type Core = Pick<Term, 'value' | 'prox'>;

/** Writes x − by to scratch memory, which it returns. */
export function offsetFrom(
  by: Float64Array,
  { allocate, vector }: Context,
): (x: Float64Array) => Float64Array {
  const offset = allocate(by.length);
  return (x) => {
    vector.combine(offset, 1, x, -1, by);
    return offset;
  };
}

/** The value and prox of f(x − by). */
export function moved({ value, prox }: Core, by: Float64Array, context: Context): Core {
  const offset = offsetFrom(by, context);
  return {
    value: value && ((x) => value(offset(x))),
    prox:
      prox &&
      ((out, x, step) => after(prox(out, offset(x), step), () => context.vector.combine(out, 1, out, 1, by))),
  };
}

/** The value and prox of f(x) + ⟨slope, x⟩. */
export function tilted({ value, prox }: Core, slope: Float64Array, { vector }: Context): Core {
  return {
    value: value && ((x) => value(x) + vector.dot(slope, x)),
    prox:
      prox &&
      ((out, x, step) => {
        vector.combine(out, 1, x, -step, slope);
        return prox(out, out, step);
      }),
  };
}

/** Adds factor times entry `index` of `values`, which has `width` parts, to `entry`. */
export function addEntry(
  entry: Float64Array,
  factor: number,
  values: Float64Array,
  index: number,
  width: number,
): void {
  for (let part = 0; part < width; part++) entry[part] += factor * values[index * width + part];
}
