// Norms of operators made of all the blocks, which bound the steps of parallel and two-step methods.
import { splitter } from '../../../core/arrays.js';
import { spaceOf } from '../../../core/space.js';
import type { BlockState } from './state.js';

/** ‖Aᵢ‖² for each of this worker's blocks. */
export function squaredNorms({ blocks, context }: BlockState): number[] {
  return blocks.map(({ operator }) => context.norm(operator) ** 2 || 1);
}

/** ‖[A₁ … Aₙ]‖, over all workers. It is estimated on the constraint's side, which every worker holds whole. */
export function rowNorm(state: BlockState): number {
  const { blocks, context, slots, pull, communicator } = state;
  const split = splitter(blocks.map(({ operator }) => operator.domain.size));
  const image = context.allocate(pull.length);
  return context.norm({
    domain: spaceOf([pull.length]),
    range: spaceOf([slots.current.x.length]),
    apply: (out, y) => blocks.forEach(({ operator }, i) => operator.adjoint(split(out)[i], y)),
    adjoint(out, x) {
      out.fill(0);
      blocks.forEach(({ operator }, i) => {
        operator.apply(image, split(x)[i]);
        context.vector.combine(out, 1, out, 1, image);
      });
      communicator.sum(out);
    },
  });
}

/** The norm of upper·U + diagonal·D + lower·U*, where U and D are the strict upper block triangle and the block diagonal of A*A. */
export function triangleNorm(state: BlockState, upper: number, diagonal: number, lower: number): number {
  const { blocks, context, slots, pull } = state;
  const { vector, allocate } = context;
  const split = splitter(blocks.map(({ operator }) => operator.domain.size));
  const images = blocks.map(() => allocate(pull.length));
  const seen = allocate(pull.length);
  const multiply =
    (after: number, before: number) =>
    (out: Float64Array, x: Float64Array): void => {
      seen.fill(0);
      blocks.forEach(({ operator }, i) => {
        operator.apply(images[i], split(x)[i]);
        vector.combine(seen, 1, seen, after, images[i]);
      });
      blocks.forEach(({ operator }, i) => {
        vector.combine(seen, 1, seen, diagonal - after, images[i]);
        operator.adjoint(split(out)[i], seen);
        vector.combine(seen, 1, seen, before - diagonal, images[i]);
      });
    };
  const space = spaceOf([slots.current.x.length]);
  return context.norm({
    domain: space,
    range: space,
    apply: multiply(upper, lower),
    adjoint: multiply(lower, upper),
  });
}
