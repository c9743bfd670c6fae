import type { Context } from '../../../core/contracts/context.js';
import { RANDOM } from '../../../core/services.js';
import type { Factors } from './factors.js';

/** About the chance that the random probe is so nearly orthogonal to a singular vector as to miss it. */
const MISS = 1e-8;
const PROBE_SEED = 71;

/** Tests whether every singular value of x outside the `count` orthonormal rows of `known` is below `ceiling`. */
export type CeilingTest = (
  x: Float64Array,
  known: Float64Array,
  count: number,
  ceiling: number,
  mostSteps: number,
) => boolean;

/**
 * Small residuals show that a subspace is invariant, but not that it holds the largest values. This runs
 * Lanczos on A = XᵀX/ceiling² outside the subspace, from a random probe q. Its vectors p(A)q have norm 1,
 * so while p has no root above 1, q's share of any eigenvector above 1 is at most 1/p(1).
 */
export function createCeilingTest(context: Context, factors: Factors): CeilingTest {
  const { vector } = context;
  const { dense } = factors;
  const { long, short } = factors.layout;
  const random = context.service(RANDOM)(PROBE_SEED);
  const [probe, previous, current, next, shares] = Array.from({ length: 5 }, () => context.allocate(short));
  const image = context.allocate(long);
  for (let i = 0; i < short; i++) probe[i] = random.normal();

  return (x, known, count, ceiling, mostSteps) => {
    const deflatedNorm = (): number => {
      dense.multiply(shares, known, next, { rows: count, columns: 1, inner: short });
      dense.multiply(previous, known, shares, { rows: short, columns: 1, inner: count, transposeA: true });
      vector.combine(next, 1, next, -1, previous);
      return vector.norm(next);
    };
    next.set(probe);
    current.fill(0);
    let coupling = deflatedNorm();
    // The bound on the share of the probe as drawn, in which a share is standard normal.
    let share = coupling;
    let pivot = Infinity;
    for (let step = 0; step < mostSteps && share > MISS; step++) {
      previous.set(current);
      vector.scale(current, 1 / coupling, next);
      factors.toLong(image, x, current, 1);
      factors.toShort(next, x, image, 1);
      vector.combine(next, 1 / ceiling ** 2, next, -coupling, previous);
      const diagonal = vector.dot(next, current);
      vector.combine(next, 1, next, -diagonal, current);
      // The pivots of I − T, for the tridiagonal T of Lanczos, are positive until p has a root above 1.
      pivot = 1 - diagonal - coupling ** 2 / pivot;
      if (!(pivot > 0)) return false;
      coupling = deflatedNorm();
      share *= coupling / pivot;
    }
    return share <= MISS;
  };
}
