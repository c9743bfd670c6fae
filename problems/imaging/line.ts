// ½‖Ax − b‖² + λ‖x‖₁ + λ_fuse Σ|xᵢ₊₁ − xᵢ| along one axis, where the prox of the two penalties together is exact:
// that of TV, then soft thresholding (Friedman, Hastie, Höfling and Tibshirani, "Pathwise Coordinate Optimization").
import { defineWrapper } from '../../core/algorithm.js';
import type { Context, ResidentArray } from '../../core/contracts/context.js';
import type { Operator } from '../../core/contracts/operator.js';
import type { CompositeModel, PosedProblem } from '../../core/contracts/problem.js';
import type { Prox } from '../../core/contracts/term.js';
import { z } from '../../core/schema.js';
import { spaceOf } from '../../core/space.js';
import { builtIn } from '../../core/spec.js';
import { largestPartialSum, lineDenoiser, meanOf } from '../../plugins/penalties/tv-line.js';

const weights = z.strictObject({ lambda: z.number(), lambdaFuse: z.number() });

type Weights = z.output<typeof weights>;

function fusedPenalty({ lambda, lambdaFuse }: Weights, size: number, context: Context): Prox {
  const { vector } = context;
  const tv = context.term(builtIn('tv-1d', { weight: lambdaFuse }), spaceOf([size])) as Prox;
  return {
    properties: { convex: true },
    value: (x) => lambda * vector.sumAbs(x) + tv.value!(x),
    prox(out, x, step) {
      tv.prox(out, x, step);
      vector.shrink(out, out, step * lambda);
    },
  };
}

/** FISTA with both penalties in its prox. Without an A, its first step is the answer. */
const fusedProx = defineWrapper({
  name: 'fused-prox',
  summary: 'FISTA with the exact prox of ℓ1 and TV together.',
  options: weights,
  create(given, context, setting) {
    const { space, smooth } = setting.model as CompositeModel;
    const regularizer = context.term(fusedPenalty(given, space.size, context), space);
    const model: CompositeModel = { form: 'composite', space, smooth, regularizer, composite: [] };
    const algorithm = builtIn('fista', smooth?.composed ? {} : { step: builtIn('fixed') });
    return context.plugin('algorithm', algorithm, { ...setting, model, start: { x: setting.start.x } });
  },
});

/**
 * The dual value −⟨r, b⟩ − ½‖r‖² of the residual r = Ax − b, once r is scaled so that A*r = u + D*y with
 * |u| ≤ λ and |y| ≤ λ_fuse. The prox of TV gives the split with the least u. With λ = 0, A*r must sum to 0.
 */
function dualValue(
  { lambda, lambdaFuse }: Weights,
  A: Operator,
  b: Float64Array,
  context: Context,
): (x: Float64Array) => number {
  const { vector, allocate } = context;
  const [residual, ofConstant, slope] = [b.length, b.length, A.domain.size].map(allocate);
  const denoise = lineDenoiser(context, slope.length);
  A.apply(ofConstant, slope.fill(1));
  // Rows that sum to zero leave rounding errors here, and no direction to remove.
  const removes = lambda === 0 && vector.norm(ofConstant) > 1e-13 * context.norm(A) * vector.norm(slope);
  return (x) => {
    A.apply(residual, x);
    vector.combine(residual, 1, residual, -1, b);
    if (removes) {
      const along = vector.dot(residual, ofConstant) / vector.dot(ofConstant, ofConstant);
      vector.combine(residual, 1, residual, -along, ofConstant);
    }
    A.adjoint(slope, residual);
    if (lambda > 0) denoise(slope, slope, lambdaFuse);
    const excess =
      lambda > 0 ? vector.maxAbs(slope) / lambda : largestPartialSum(slope, meanOf(slope)) / lambdaFuse;
    const scale = 1 / Math.max(1, excess);
    return -scale * vector.dot(residual, b) - 0.5 * scale ** 2 * vector.dot(residual, residual);
  };
}

/** The default algorithm of such a problem, and a lower bound that needs no multiplier. */
export function lineSolver(
  given: Weights,
  A: Operator | undefined,
  b: ResidentArray,
  context: Context,
): Pick<PosedProblem, 'algorithm' | 'lowerBound'> {
  const algorithm = fusedProx(given);
  // With no penalty at all, no scaling makes a residual feasible.
  if (given.lambda === 0 && given.lambdaFuse === 0) return { algorithm, lowerBound: A ? undefined : () => 0 };
  const valueAt = dualValue(given, A ?? context.operator(builtIn('identity'), b.space), b.data, context);
  if (A) return { algorithm, lowerBound: ({ x }) => valueAt(x) };
  const solution = context.allocate(b.data.length);
  fusedPenalty(given, solution.length, context).prox(solution, b.data, 1);
  const bound = valueAt(solution);
  return { algorithm, lowerBound: () => bound };
}
