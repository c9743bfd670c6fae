// Fenchel duality for min loss(Ax) + g(x) + Σ hᵢ(Bᵢx). Any u and yᵢ give the lower bound
//   −loss*(u) − Σ hᵢ*(yᵢ) − g*(−A*u − Σ Bᵢ*yᵢ),
// which is finite once the candidates have been repaired and scaled into the conjugates' domains.
import { splitInto } from '../arrays.js';
import type { Estimate } from '../contracts/algorithm.js';
import type { Context } from '../contracts/context.js';
import type { CompositeModel } from '../contracts/problem.js';
import type { Conjugate } from '../contracts/term.js';
import { conjugateOf } from './certifier.js';
import { FreeColumns, freeCoordinates } from './free-columns.js';

export interface CompositeBound {
  /** `image` is Ax, or x itself when the smooth term has no operator. */
  at(estimate: Estimate, image: Float64Array): number | undefined;
  /** −A*θ for the scaled dual point θ of the last bound. */
  readonly slope: Float64Array;
}

/** Scales all dual vectors by the largest common factor that makes each conjugate finite, and sums those. */
export function scaledDualValue(
  context: Context,
  pairs: readonly (readonly [Conjugate, Float64Array])[],
): { scale: number; value: number } {
  const scale = pairs.reduce((least, [conjugate, dual]) => Math.min(least, conjugate.scale?.(dual) ?? 1), 1);
  let value = 0;
  for (const [conjugate, dual] of pairs) {
    if (scale < 1) context.vector.scale(dual, scale, dual);
    value -= conjugate.value(dual);
  }
  return { scale, value };
}

/** (f + g)* for f = (w/2)‖x − c‖²: the supremum is reached at the prox of g/w at c + v/w. */
function conjugateThroughProx(
  { smooth, regularizer }: CompositeModel,
  point: Float64Array,
  context: Context,
): Conjugate | undefined {
  const { hessian, centre, value } = smooth ?? {};
  if (!hessian || hessian.operator || !(hessian.weight > 0) || !centre || !value) return undefined;
  const { convex, accuracy = 'exact', asynchronous } = regularizer?.properties ?? {};
  if (
    regularizer &&
    !(convex && accuracy === 'exact' && !asynchronous && regularizer.prox && regularizer.value)
  )
    return undefined;
  return {
    value(slope) {
      context.vector.combine(point, 1, centre, 1 / hessian.weight, slope);
      regularizer?.prox?.(point, point, 1 / hessian.weight);
      return context.vector.dot(slope, point) - value(point) - (regularizer?.value?.(point) ?? 0);
    },
  };
}

export function compositeBound(model: CompositeModel, context: Context): CompositeBound | undefined {
  const { smooth, regularizer, composite, space } = model;
  const { vector, workspace } = context;
  const scratch = (length: number): Float64Array => workspace.allocate(length, { zeroed: false });
  const [slope, product] = [scratch(space.size), scratch(space.size)];

  // `direct` is the conjugate of the terms on x itself; `loss` is the smooth term when it is not among them.
  const joint =
    conjugateThroughProx(model, product, context) ?? (regularizer ? undefined : conjugateOf(smooth));
  const direct = joint ?? conjugateOf(regularizer);
  const loss = joint ? undefined : (smooth?.composed?.outer ?? smooth);
  const operator = loss && smooth?.composed?.operator;
  const conjugates = [...composite.map(({ fn }) => fn), ...(loss ? [loss] : [])].map(conjugateOf);
  if (!direct || conjugates.includes(undefined) || (loss && !loss.gradient)) return undefined;

  const form = joint ? undefined : regularizer?.elasticNet;
  const free = form
    ? freeCoordinates(form)
    : ((joint ? undefined : regularizer?.unpenalised) ?? new Int32Array());
  if (free.length === space.size) return undefined;
  const freeColumns =
    operator && free.length > 0
      ? new FreeColumns(context, operator, free, form?.nonnegative ?? false)
      : undefined;

  const sizes = composite.map((term) => term.operator.range.size);
  const multiplier = scratch(sizes.reduce((total, size) => total + size, 0));
  const duals = splitInto(multiplier, sizes);
  const lossDual = scratch(loss ? (operator?.range.size ?? space.size) : 0);
  const curvature = freeColumns && loss?.curvature && !loss.hessian ? scratch(lossDual.length) : undefined;
  const pairs = [...duals, lossDual]
    .slice(0, conjugates.length)
    .map((dual, i) => [conjugates[i]!, dual] as const);

  const computeSlope = (known?: Float64Array): void => {
    if (known) slope.set(known);
    else if (operator) operator.adjoint(slope, lossDual);
    else if (loss) slope.set(lossDual);
    else slope.fill(0);
    composite.forEach((term, i) => {
      term.operator.adjoint(product, duals[i]);
      vector.combine(slope, 1, slope, 1, product);
    });
  };

  return {
    slope,
    at(estimate, image) {
      if (estimate.multiplier) multiplier.set(estimate.multiplier);
      else if (multiplier.length > 0) return undefined;
      const offered = estimate.lossDual ?? estimate.products?.lossGradient;
      if (loss && offered) lossDual.set(offered);
      else loss?.gradient?.(lossDual, image);
      computeSlope(estimate.lossDual ? undefined : estimate.products?.slope);
      if (curvature) loss?.curvature?.(curvature, image);
      const cost = freeColumns?.repair(lossDual, slope, estimate.x, curvature, () => computeSlope()) ?? 0;
      vector.scale(slope, -1, slope);
      const { scale, value } = scaledDualValue(context, [...pairs, [direct, slope]]);
      if (scale > 0 && value - cost > -Infinity) return value - cost;
      return freeColumns ? -Infinity : undefined;
    },
  };
}
