// Several spaces end to end in one array, and products that read or write its pieces.
import { splitInto } from '../../core/arrays.js';
import type { Space } from '../../core/contracts/arrays.js';
import type { Context } from '../../core/contracts/context.js';
import type { Operator } from '../../core/contracts/operator.js';
import { spaceOf } from '../../core/space.js';
import { sameLayout } from './product-properties.js';

type Product = Operator['apply'];

/** Gives the array that each of several products reads or writes. */
export type Pieces = (whole: Float64Array) => readonly Float64Array[];

/**
 * Images of one shape stack along a new first axis. Anything else is joined into a vector, which is complex
 * only if every part is.
 */
export function stackedSpace(spaces: readonly Space[]): Space {
  const [first] = spaces;
  const alike = spaces.every((space) => sameLayout(space, first) && space.complex === first.complex);
  if (alike && first.shape.length > 1) return spaceOf([spaces.length, ...first.shape], first);
  const complex = spaces.every((space) => space.complex);
  const size = spaces.reduce((sum, space) => sum + space.size, 0);
  return spaceOf([complex ? size / 2 : size], { complex });
}

/** Cuts arrays into the given spaces. Views are remembered, since a run passes the same few arrays again and again. */
export function piecesOf(spaces: readonly Space[]): Pieces {
  const sizes = spaces.map(({ size }) => size);
  const known = new WeakMap<Float64Array, Float64Array[]>();
  return (whole) => {
    let views = known.get(whole);
    if (!views) known.set(whole, (views = splitInto(whole, sizes)));
    return views;
  };
}

/** out = (Aᵢxᵢ)ᵢ, where xᵢ is a piece of x if `inputs` cuts it, and else all of it. */
export function sideBySide(products: readonly Product[], outputs: Pieces, inputs?: Pieces): Product {
  return (out, x) => {
    const targets = outputs(out);
    const sources = inputs?.(x);
    for (let i = 0; i < products.length; i++) products[i](targets[i], sources ? sources[i] : x);
  };
}

/** out = Σ Aᵢxᵢ in the space `sum`, where xᵢ is a piece of x if `inputs` cuts it, and else all of it. */
export function summed(products: readonly Product[], sum: Space, context: Context, inputs?: Pieces): Product {
  const term = context.allocate(sum.size);
  const { vector } = context;
  return (out, x) => {
    const sources = inputs?.(x);
    for (let i = 0; i < products.length; i++) {
      products[i](i === 0 ? out : term, sources ? sources[i] : x);
      if (i > 0) vector.combine(out, 1, out, 1, term);
    }
  };
}
