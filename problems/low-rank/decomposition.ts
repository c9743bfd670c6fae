// The certificate of ‖L‖_* + λ‖S‖₁ subject to ‖L + S − M‖ ≤ σ on the observed entries.
import type { Context } from '../../core/contracts/context.js';
import type { PosedProblem } from '../../core/contracts/problem.js';
import type { Term } from '../../core/contracts/term.js';
import type { Observed } from './observed.js';

const MOST_PASSES = 100;

/** The θ at which the values, clipped to ±θ, have the norm σ: Newton's method on θ², which rises to it. */
function clippingLevel(values: Float64Array, sigma: number): number {
  let level = 0;
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    let room = sigma ** 2;
    let clipped = 0;
    for (let i = 0; i < values.length; i++) {
      if (Math.abs(values[i]) > level) clipped++;
      else room -= values[i] ** 2;
    }
    const next = Math.sqrt(room / clipped);
    if (clipped === 0 || !(next > level)) break;
    level = next;
  }
  return level;
}

export function decompositionCertificate(
  { data, mask }: Observed,
  { lambda, sigma }: { lambda: number; sigma?: number },
  nuclear: Term,
  context: Context,
): Pick<PosedProblem, 'feasiblePoint' | 'objective' | 'lowerBound'> {
  const { vector, allocate } = context;
  const size = data.length;
  const point = allocate((sigma === undefined ? 2 : 3) * size);
  const [lowRank, sparse, noise] = [0, 1, 2].map((i) => point.subarray(i * size, (i + 1) * size));

  /** Writes the best S for the L at the head of x. */
  const explain = (x: Float64Array): Float64Array => {
    vector.combine(sparse, 1, data, -1, x.subarray(0, size));
    if (mask) vector.multiply(sparse, sparse, mask);
    if (sigma) vector.shrink(sparse, sparse, clippingLevel(sparse, sigma));
    return sparse;
  };

  return {
    objective: (x) => nuclear.value!(x.subarray(0, size)) + lambda * vector.sumAbs(explain(x)),
    feasiblePoint(x) {
      lowRank.set(x.subarray(0, size));
      if (sigma === undefined) vector.combine(sparse, 1, data, -1, lowRank);
      else {
        vector.combine(noise, 1, data, -1, lowRank);
        vector.combine(noise, 1, noise, -1, explain(x));
      }
      return point;
    },
    // Any Y that is 0 at the missing entries, with ‖Y‖∞ ≤ λ and ‖Y‖₂ ≤ 1, gives the bound −⟨Y, M⟩ − σ‖Y‖.
    lowerBound({ multiplier }) {
      const dual = sparse;
      if (!multiplier) return 0;
      vector.clamp(dual, multiplier, -lambda, lambda);
      if (mask) vector.multiply(dual, dual, mask);
      const value = -vector.dot(dual, data) - (sigma ? sigma * vector.norm(dual) : 0);
      return value > 0 ? value * nuclear.conjugate!.scale!(dual) : 0;
    },
  };
}
