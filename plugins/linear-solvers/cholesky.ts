import type { Context } from '../../core/contracts/context.js';
import type { LinearSolver, LinearSystem } from '../../core/contracts/solvers.js';
import { defineLinearSolver } from '../../core/define.js';
import { z } from '../../core/schema.js';
import { Factorization } from './factorization.js';
import { gramMatrix } from './gram-matrix.js';
import { refined } from './refinement.js';
import { SMALL_SHIFT, splitSystem, type Part } from './system.js';

/** The least ridge with which AA* is factored, as a share of its trace; refinement makes up the difference. */
const LEAST_RIDGE = 1e-13;

/** Solves with (ridge·I + Σ sharesᵢ·Mᵢ), where the largest share is 1. */
interface Inverse {
  /** Factors for these numbers, and says whether solutions will need refining. */
  prepare(shares: readonly number[], ridge: number): boolean;
  solve(x: Float64Array): void;
}

/**
 * Solves by a Cholesky factor, which is made again only when the ratios of the weights and the shift change.
 * For one wide operator it factors the smaller matrix, by Woodbury's identity:
 * (ρI + A*A)⁻¹ = (I − A*(ρI + AA*)⁻¹A)/ρ. A singular system is regularised, and its solution refined.
 *
 * @example context.plugin('linear-solver', cholesky(), { space, parts: [{ operator }] }).solve(x, b, [1], 0.1)
 */
export const cholesky = defineLinearSolver({
  name: 'cholesky',
  summary: 'A cached Cholesky factor of the smaller Gram matrix',
  options: z.strictObject({}),
  create(_options, context, system): LinearSolver {
    const { general, totalShift } = splitSystem(system);
    const wide = widePart(system);
    // Least squares offers a prox that most algorithms never call, so the Gram matrix waits for the first solve.
    let inverse: Inverse;
    const x = context.allocate(system.space.size);
    let unit = 1;
    const direct = (out: Float64Array, rhs: Float64Array): void => {
      x.set(rhs);
      inverse.solve(x);
      context.vector.scale(out, 1 / unit, x);
    };
    const careful = refined(direct, system, context);
    return {
      solve(out, rhs, weights, shift) {
        const total = totalShift(weights, shift);
        unit = Math.max(0, ...general.map(({ index }) => weights[index]));
        if (unit === 0) return context.vector.scale(out, total > 0 ? 1 / total : 0, rhs);
        inverse ??= wide ? woodbury(wide, context) : fullInverse(general, system.space.size, context);
        const rough = inverse.prepare(
          general.map(({ index }) => weights[index] / unit),
          total / unit,
        );
        (rough ? careful : direct)(out, rhs, weights, shift);
      },
    };
  },
});

/** The only part that is no multiple of I, when it has fewer rows than columns. */
export function widePart(system: LinearSystem): Part | undefined {
  const [part, ...others] = splitSystem(system).general;
  return part && others.length === 0 && !part.symmetric && part.operator.range.size < system.space.size
    ? part
    : undefined;
}

function keptFactorization(grams: Float64Array[], order: number, context: Context): Factorization {
  return context.keep(['factorization', ...grams], (kept) => new Factorization(grams, order, kept));
}

function fullInverse(parts: readonly Part[], order: number, context: Context): Inverse {
  const grams = parts.map((part) => gramMatrix(part, false, context));
  const factorization = keptFactorization(grams, order, context);
  return {
    prepare(shares, ridge) {
      factorization.update(shares, ridge);
      return factorization.boosted;
    },
    solve: (x) => factorization.solve(x),
  };
}

function woodbury(part: Part, context: Context): Inverse {
  const { domain, range, apply, adjoint } = part.operator;
  const gram = gramMatrix(part, true, context);
  const factorization = keptFactorization([gram], range.size, context);
  const image = context.allocate(range.size);
  const [back, inRange] = [context.allocate(domain.size), context.allocate(domain.size)];
  let trace = 0;
  for (let p = 0; p < gram.length; p += range.size + 1) trace += gram[p];
  let ridge = 0;

  /** x = factor·Qx, with Q = I − A*(ρI + AA*)⁻¹A; leaves (ρI + AA*)⁻¹Ax in `image`. */
  function reject(x: Float64Array, factor: number): void {
    apply(image, x);
    factorization.solve(image);
    adjoint(back, image);
    context.vector.combine(x, factor, x, -factor, back);
  }

  return {
    prepare(shares, wanted) {
      ridge = wanted;
      // Solving twice would magnify the rounding errors of a nearly singular factor.
      factorization.update(shares, Math.max(ridge, LEAST_RIDGE * trace));
      return factorization.boosted || ridge <= SMALL_SHIFT * trace;
    },
    solve(x) {
      if (ridge > SMALL_SHIFT * trace) return reject(x, 1 / ridge);
      // Q/ρ = A*(ρI + AA*)⁻²A + Q²/ρ, where the second Q removes the rounding errors of the first.
      reject(x, 1);
      factorization.solve(image);
      adjoint(inRange, image);
      // A ridge that is lost in the rounding of A*A counts as none.
      if (ridge <= Number.EPSILON * trace) return x.set(inRange);
      reject(x, 1 / ridge);
      context.vector.combine(x, 1, x, 1, inRange);
    },
  };
}
