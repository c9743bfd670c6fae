import { splitter } from '../../../core/arrays.js';
import type { Context } from '../../../core/contracts/context.js';
import type { Term } from '../../../core/contracts/term.js';
import type { ResidualConstraint } from '../../forms/constraint.js';

/**
 * How points are stored and projected. A point is a flat array that begins with a vector like x; whatever
 * follows is linear in the point, so points can be combined as whole arrays.
 */
export interface Projector {
  readonly length: number;
  /** Completes a point whose leading vector has just been written. */
  lift(point: Float64Array): void;
  /** Projects in place. `step` is that of the gradient step before it, and scales the multiplier. */
  project(point: Float64Array, step: number): void;
  /** Makes the leading vector the one that the point stands for. */
  settle(point: Float64Array): void;
  /** The length of the vector that a point stands for, at no product. */
  norm(point: Float64Array): number;
  /** The constraint's multiplier at the last projection. */
  readonly multiplier?: Float64Array;
}

export function plainProjector(
  size: number,
  { vector }: Context,
  set?: Term & { multiplier?: Float64Array },
): Projector {
  return {
    length: size,
    lift: () => undefined,
    project: (point, step) => void set?.prox!(point, point, step),
    settle: () => undefined,
    norm: vector.norm,
    multiplier: set?.multiplier,
  };
}

/**
 * For AA* = c·I a projection only adds some A*w. Points are kept as [q, w, their image under A], standing for
 * q + A*w, so that an iteration makes one product with A and one with A*, however often it projects.
 */
export function deferringProjector({ operator, b, radius }: ResidualConstraint, context: Context): Projector {
  const { vector } = context;
  const [size, rows, scale] = [operator.domain.size, b.length, operator.properties!.orthogonalRows!];
  const split = splitter([size, rows, rows]);
  const [multiplier, product] = [context.allocate(rows), context.allocate(size)];
  return {
    length: size + 2 * rows,
    multiplier,
    lift(point) {
      const [free, pending, image] = split(point);
      pending.fill(0);
      operator.apply(image, free);
    },
    project(point, step) {
      const [, pending, image] = split(point);
      vector.combine(multiplier, 1, image, -1, b);
      const excess = Math.max(0, 1 - radius / vector.norm(multiplier)) || 0;
      vector.combine(pending, 1, pending, -excess / scale, multiplier);
      vector.combine(image, 1, image, -excess, multiplier);
      vector.scale(multiplier, excess / (scale * step), multiplier);
    },
    norm(point) {
      const [free, pending, image] = split(point);
      // ‖q + A*w‖² = ‖q‖² + 2⟨Aq, w⟩ + c‖w‖², which cancels to no better than √ε·‖q‖.
      const squared = vector.dot(free, free);
      return Math.sqrt(
        Math.max(
          Number.EPSILON * squared,
          squared + 2 * vector.dot(image, pending) - scale * vector.dot(pending, pending),
        ),
      );
    },
    settle(point) {
      const [free, pending] = split(point);
      operator.adjoint(product, pending);
      vector.combine(free, 1, free, 1, product);
      pending.fill(0);
    },
  };
}
