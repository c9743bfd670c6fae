import type { Context } from '../../core/contracts/context.js';
import type { LinearSystem } from '../../core/contracts/solvers.js';

/** Woodbury's identity loses more than five digits to cancellation when the shift is below this share of the matrix. */
export const SMALL_SHIFT = 1e-5;

export type Part = LinearSystem['parts'][number];

/** out = (shift·I + Σ weightsᵢ·Mᵢ)x; `out` is not `x`. */
export type SystemProduct = (
  out: Float64Array,
  x: Float64Array,
  weights: readonly number[],
  shift: number,
) => void;

/** The c of a part whose matrix is c·I. */
function identityMultiple({ operator, symmetric }: Part): number | undefined {
  const { identity, orthogonalColumns } = operator.properties ?? {};
  if (symmetric) return identity;
  return identity === undefined ? orthogonalColumns : identity ** 2;
}

/** A system with its multiples of I set apart. */
export interface SplitSystem {
  /** The other parts, each with its position among the weights. */
  readonly general: readonly (Part & { readonly index: number })[];
  /** The shift with the multiples of I added to it. */
  readonly totalShift: (weights: readonly number[], shift: number) => number;
}

export function splitSystem({ parts }: LinearSystem): SplitSystem {
  const multiples = parts.map(identityMultiple);
  return {
    general: parts.flatMap((part, index) => (multiples[index] === undefined ? [{ ...part, index }] : [])),
    totalShift: (weights, shift) =>
      weights.reduce((total, weight, i) => total + weight * (multiples[i] ?? 0), shift),
  };
}

/** out = Mx for one part. */
export function partProduct(
  { operator, symmetric }: Part,
  { allocate }: Context,
): (out: Float64Array, x: Float64Array) => void {
  if (symmetric) return operator.apply;
  const image = allocate(operator.range.size);
  return (out, x) => {
    operator.apply(image, x);
    operator.adjoint(out, image);
  };
}

export function systemProduct(system: LinearSystem, context: Context): SystemProduct {
  const { vector } = context;
  const { general, totalShift } = splitSystem(system);
  const products = general.map((part) => partProduct(part, context));
  const term = context.allocate(system.space.size);
  return (out, x, weights, shift) => {
    vector.scale(out, totalShift(weights, shift), x);
    general.forEach(({ index }, k) => {
      if (weights[index] === 0) return;
      products[k](term, x);
      vector.combine(out, 1, out, weights[index], term);
    });
  };
}
