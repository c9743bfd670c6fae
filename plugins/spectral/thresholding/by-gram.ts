import { scaleRow, type Factors } from './factors.js';
import type { Spectrum } from './spectrum.js';
import type { WarmSubspace } from './warm-subspace.js';

/**
 * Thresholds by the eigenvectors V of XᵀX, as out = XV diag(gains) Vᵀ, and starts `subspace` from them.
 * Returns false, with `out` unwritten, where squaring would cost too many digits.
 */
export function thresholdByGram(
  out: Float64Array,
  x: Float64Array,
  factors: Factors,
  spectrum: Spectrum,
  subspace: WarmSubspace,
): boolean {
  const { dense, shortVectors: vectors, square } = factors;
  const { rows, columns, short, long, wide } = factors.layout;
  let accurate = false;
  let seeds = 0;
  dense.eigen(spectrum.before, vectors, factors.gram(x), short, (squares) => {
    spectrum.thresholdSquares(squares, short);
    accurate = spectrum.survivesSquaring();
    if (!accurate) return 0;
    seeds = subspace.sizeWorthKeeping();
    return Math.max(spectrum.kept, seeds);
  });
  subspace.keep(vectors, seeds);
  if (!accurate) return false;

  const { kept } = spectrum;
  for (let i = 0; i < kept; i++) scaleRow(vectors, short, i, Math.sqrt(spectrum.gain(i)));
  // Two thin products, or one with the square V diag(gains) Vᵀ, whichever takes fewer operations.
  if (4 * long * kept <= short * (2 * long + kept)) {
    factors.toLong(factors.longVectors, x, vectors, kept, true);
    factors.expand(out, kept);
  } else {
    dense.gram(square, vectors, kept, short, 'columns');
    dense.multiply(out, wide ? square : x, wide ? x : square, { rows, columns, inner: short });
  }
  return true;
}
