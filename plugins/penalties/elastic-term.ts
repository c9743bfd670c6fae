// Σ tᵢ|xᵢ| + ½ rᵢxᵢ², of which zero, ℓ1, the squared 2-norm and the elastic net are cases.
import type { Space } from '../../core/contracts/arrays.js';
import type { Context } from '../../core/contracts/context.js';
import type { Conjugate, ElasticNetForm } from '../../core/contracts/term.js';
import { spaceOf } from '../../core/space.js';
import { elasticEntry, penaltyKernels, type Elastic } from '../../kernels/penalties.js';
import { realOrComplex, type Penalty } from './magnitudes.js';
import { dualBall, ROUNDING } from './dual-ball.js';
import { separable } from './separable.js';

function leastRidge({ ridge, ridgeWeights }: Elastic): number {
  if (!ridgeWeights?.length) return ridge;
  return ridge * ridgeWeights.reduce((least, weight) => Math.min(least, weight));
}

function elasticConjugate(context: Context, f: Elastic): Conjugate {
  const kernels = context.workspace.load(penaltyKernels);
  const { maxAbs } = context.vector;
  const prox: Conjugate['prox'] = (out, y, step) => kernels.elasticDualProx(out, y, step, f);
  if (leastRidge(f) > 0) return { value: (y) => kernels.elasticDualValue(y, 0, f), prox };
  return {
    value: (y) => kernels.elasticDualValue(y, roundingOf(maxAbs(y)), f),
    scale: (y) => {
      const largest = maxAbs(y);
      return Number.isNaN(largest) ? NaN : kernels.elasticDualScale(y, roundingOf(largest), f);
    },
    prox,
  };
}

/** An infinite entry must not excuse itself. */
const roundingOf = (largest: number): number => (largest < Infinity ? ROUNDING * largest : 0);

/** threshold·‖x‖₁, whose loops need no weights and so run faster. */
function uniformL1({ vector }: Context, threshold: number): Penalty {
  return {
    value: (x) => threshold * vector.sumAbs(x),
    prox: (out, x, step) => vector.shrink(out, x, step * threshold),
    conjugate: {
      ...dualBall(threshold, vector.maxAbs),
      prox: (out, y) => vector.clamp(out, y, -threshold, threshold),
    },
  };
}

function generalElastic(context: Context, f: Elastic): Penalty {
  const kernels = context.workspace.load(penaltyKernels);
  const infeasible = (x: Float64Array): boolean =>
    f.nonnegative && kernels.anyBelow(x, -ROUNDING * context.vector.maxAbs(x));
  return {
    value: (x) => (infeasible(x) ? Infinity : kernels.elasticValue(x, f)),
    prox: (out, x, step) => kernels.elasticProx(out, x, step, f),
    conjugate: elasticConjugate(context, f),
  };
}

/** The elastic net on real values of any length. */
export function realElastic(context: Context, f: Elastic): Penalty {
  const symmetric = !f.weights && !f.ridgeWeights && !f.nonnegative;
  const strongConvexity = leastRidge(f);
  return {
    ...(symmetric && f.ridge === 0 ? uniformL1(context, f.threshold) : generalElastic(context, f)),
    properties: {
      convex: true,
      symmetric,
      complex: !f.nonnegative,
      ...(strongConvexity > 0 && { strongConvexity }),
    },
    entryProx: (entry, step, index) => {
      entry[0] = elasticEntry(entry[0], step, index, f);
    },
  };
}

/** The coefficients written out entry by entry, which needs a real space of known size. */
export function elasticForm(
  context: Context,
  space: Space | undefined,
  f: Elastic,
): ElasticNetForm | undefined {
  if (!space || space.complex) return undefined;
  const expand = (factor: number, weights?: Float64Array): Float64Array => {
    const values = context.allocate(space.size);
    if (weights) context.vector.scale(values, factor, weights);
    else if (factor !== 0) values.fill(factor);
    return values;
  };
  // Written out on first use: on an image's gradient they would be four images that nobody reads.
  let thresholds: Float64Array | undefined;
  let ridges: Float64Array | undefined;
  return {
    get thresholds() {
      return (thresholds ??= expand(f.threshold, f.weights));
    },
    get ridges() {
      return (ridges ??= expand(f.ridge, f.ridgeWeights));
    },
    nonnegative: f.nonnegative,
  };
}

/** The elastic net on real or complex values, with all its abilities. */
export function elasticTerm(context: Context, space: Space | undefined, whole: Elastic): Penalty {
  if (whole.nonnegative && space?.complex)
    throw context.invalid('nonnegative has no meaning for complex values. Leave it out, or use real data.');
  return separable(context, space, (part) => {
    const f: Elastic = {
      threshold: whole.threshold,
      weights: whole.weights && part.cut(whole.weights),
      ridge: whole.ridge,
      ridgeWeights: whole.ridgeWeights && part.cut(whole.ridgeWeights),
      nonnegative: whole.nonnegative,
    };
    return {
      ...realOrComplex(context, part.space, realElastic(context, f)),
      elasticNet: elasticForm(context, part.space, f),
      complexElasticNet: part.space?.complex ? elasticForm(context, spaceOf(part.space.shape), f) : undefined,
    };
  });
}
