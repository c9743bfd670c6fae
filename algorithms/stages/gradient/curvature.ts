// What step rules may ask about the shape of f.
import { leastSubgradient } from '../../../core/elastic-net.js';
import type { Landscape, Point } from './point.js';

/** Differences below this fraction of what they are taken from are rounding. */
const NOISE = 16 * Number.EPSILON;
/** Below this fraction of f, a difference of its values has too few digits left to judge a step by. */
const CANCELLATION = 1e-11;

/** The weight w of a loss (w/2)‖z − b‖², which needs no values to tell its curvature. */
function squaredLossWeight({ smooth }: Landscape): number | undefined {
  const { hessian } = smooth.composed?.outer ?? smooth;
  return hessian && !hessian.operator ? hessian.weight : undefined;
}

/** 2(f(to) − f(from) − ⟨∇f(from), to − from⟩)/‖to − from‖², less its rounding error. */
export function curvatureBetween(landscape: Landscape, from: Point, to: Point): number {
  const { dot, dotDifferences, squaredDistance, norm } = landscape.context.vector;
  const squared = squaredDistance(to.x, from.x);
  if (squared === 0) return 0;
  const weight = squaredLossWeight(landscape);
  if (weight !== undefined) {
    const distance = Math.sqrt(squaredDistance(to.image(), from.image()));
    return (weight * Math.max(0, distance - NOISE * norm(to.image())) ** 2) / squared;
  }
  const gradient = from.gradient();
  const along = dot(gradient, to.x);
  const excess = to.value() - from.value() - (along - dot(gradient, from.x));
  if (!Number.isFinite(excess)) return Infinity;
  if (Math.abs(excess) > CANCELLATION * (Math.abs(from.value()) + Math.abs(along)))
    return (2 * excess) / squared;
  const bend = dotDifferences(to.gradient(), gradient, to.x, from.x);
  return Math.max(0, bend - NOISE * norm(gradient) * Math.sqrt(squared)) / squared;
}

/** The subgradient of f + g with the least norm, where g is an elastic net; otherwise ∇f. */
export function steepestDescent(out: Float64Array, { regularizer }: Landscape, point: Point): void {
  if (regularizer.elasticNet) leastSubgradient(out, point.gradient(), point.x, regularizer.elasticNet);
  else out.set(point.gradient());
}

/** ⟨d, ∇²f(at) d⟩ for the probe's direction d, leaving Ad in the probe. `spare` is overwritten. */
export function curvatureAlong(
  landscape: Landscape,
  at: Point,
  probe: { direction: Float64Array; image: Float64Array },
  spare: Point,
): number {
  const { smooth, context, lossGradient } = landscape;
  const { vector } = context;
  const { direction, image } = probe;
  const weight = squaredLossWeight(landscape);
  smooth.composed?.operator.apply(image, direction);
  if (weight !== undefined)
    return weight * (smooth.composed ? vector.dot(image, image) : vector.dot(direction, direction));
  if (smooth.composed?.outer.curvature) {
    smooth.composed.outer.curvature(lossGradient, at.image());
    vector.multiply(lossGradient, lossGradient, image);
    return vector.dot(lossGradient, image);
  }
  // A difference of gradients: exact for a quadratic at any distance, and otherwise only nearby.
  const ratio =
    vector.norm(at.x) / vector.norm(direction) ||
    Math.abs(at.value()) / vector.dot(direction, direction) ||
    1;
  const reach = smooth.hessian ? ratio : 1e-6 * ratio;
  vector.combine(spare.x, 1, at.x, -reach, direction);
  spare.moved();
  return vector.dotDifferences(at.gradient(), spare.gradient(), at.x, spare.x) / reach ** 2;
}
