import type { Context } from '../contracts/context.js';
import type { Estimate } from '../contracts/algorithm.js';
import type { CompositeModel, CompositeTerm } from '../contracts/problem.js';
import type { Term } from '../contracts/term.js';
import { relative, STATIONARY, type Certifier } from './certifier.js';
import { compositeBound } from './composite-bound.js';
import { ballIsOutOfReach } from './least-misfit.js';
import { compositeShortfall } from './shortfall.js';

/** The radius of a ball is the scale of its constraint, down to this fraction of its centre. */
const SMALLEST_RADIUS = 1e-3;

interface Constraint {
  readonly set: Term;
  readonly operator?: CompositeTerm['operator'];
  /** Bx less its projection on the set. */
  readonly violation: Float64Array;
}

/** Shrinks the gradient of a violation to the part along which x can move within its own set. */
export function keepMovablePart(
  context: Context,
  slope: Float64Array,
  x: Float64Array,
  set: Term | undefined,
  step: number,
): void {
  if (!set?.properties?.set || !set.prox || set.properties.asynchronous) return;
  context.vector.combine(slope, 1, x, -step, slope);
  set.prox(slope, slope, 1);
  context.vector.combine(slope, 1 / step, x, -1 / step, slope);
}

export function compositeCertifier(model: CompositeModel, context: Context): Certifier {
  const { smooth, regularizer, composite, space } = model;
  const { vector, workspace } = context;
  const scratch = (length: number): Float64Array => workspace.allocate(length, { zeroed: false });
  const bound = compositeBound(model, context);
  const lossImage = scratch(smooth?.composed?.operator.range.size ?? 0);
  const isSet = (term: Term): boolean =>
    Boolean(term.properties?.set && !term.gradient && term.prox && !term.properties.asynchronous);
  const terms = [...(regularizer ? [{ fn: regularizer, operator: undefined }] : []), ...composite].map(
    ({ fn, operator }) => ({
      fn,
      operator,
      image: operator && scratch(operator.range.size),
      constraint: isSet(fn)
        ? { set: fn, operator, violation: scratch(operator?.range.size ?? space.size) }
        : undefined,
    }),
  );
  let image = lossImage;

  /** The distance of z from a set, and the size against which it counts as small. */
  const distanceFrom = (
    { set, violation }: Constraint,
    z: Float64Array,
  ): [distance: number, scale: number] => {
    set.prox?.(violation, z, 1);
    const size = set.centre ? vector.norm(set.centre) : 0;
    const radius = set.centre ? Math.sqrt(vector.squaredDistance(violation, set.centre)) : 0;
    const scale =
      radius > 0
        ? Math.max(radius, SMALLEST_RADIUS * size)
        : size || Math.max(vector.norm(z), vector.norm(violation));
    vector.combine(violation, 1, z, -1, violation);
    return [vector.norm(violation), scale];
  };

  const smoothValue = ({ x, products }: Estimate): number => {
    image = smooth?.composed ? (products?.image ?? lossImage) : x;
    if (image === lossImage) smooth?.composed?.operator.apply(lossImage, x);
    return smooth ? ((smooth.composed?.outer ?? smooth).value?.(image) ?? NaN) : 0;
  };

  return {
    hasObjective: [smooth, ...terms.map(({ fn }) => fn)].every((term) => !term || term.value),
    measure(estimate) {
      const { x, multiplier } = estimate;
      let objective = smoothValue(estimate);
      let feasibility = 0;
      let price = 0;
      for (const { fn, operator, image: z = x, constraint } of terms) {
        operator?.apply(z, x);
        if (!constraint) objective += fn.value?.(z) ?? NaN;
        else if (operator || fn.value?.(x) !== 0) {
          const [distance, scale] = distanceFrom(constraint, z);
          // A homogeneous constraint Bx ∈ {0} has no size of its own but that of x.
          const homogeneous = operator && distance >= scale && !(fn.centre && vector.maxAbs(fn.centre) > 0);
          feasibility = Math.max(
            feasibility,
            relative(
              distance,
              homogeneous ? Math.max(scale, context.norm(operator) * vector.norm(x)) : scale,
            ),
          );
          if (multiplier) price += distance * vector.norm(multiplier);
        }
      }
      return { objective, feasibility, price };
    },
    bound: (estimate) => bound?.at(estimate, image),
    shortfall: (estimate) => compositeShortfall(model, estimate, context),
    provesInfeasible: ({ x }, steps, tolerance) =>
      composite.some((term) => ballIsOutOfReach(term, x, steps, tolerance, context)),
    dualSlope: () => bound?.slope,
    leastViolation({ x }) {
      const scope = workspace.scope();
      const [slope, product] = [scope.allocate(space.size), scope.allocate(space.size)];
      let violation = 0;
      let stiffness = 0;
      for (const { constraint } of terms) {
        if (!constraint?.operator || !constraint.set.properties?.convex) continue;
        constraint.operator.adjoint(product, constraint.violation);
        vector.combine(slope, 1, slope, 1, product);
        violation += vector.dot(constraint.violation, constraint.violation);
        stiffness += context.norm(constraint.operator) ** 2;
      }
      if (stiffness > 0) keepMovablePart(context, slope, x, regularizer, 1 / stiffness);
      const stationary = violation > 0 && vector.norm(slope) <= STATIONARY * Math.sqrt(stiffness * violation);
      scope.release();
      return stationary;
    },
  };
}
