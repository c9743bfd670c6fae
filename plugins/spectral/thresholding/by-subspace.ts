import type { Context } from '../../../core/contracts/context.js';
import { scaleRow, type Factors } from './factors.js';
import { createCeilingTest } from './hidden-values.js';
import type { Spectrum } from './spectrum.js';
import { FEWEST_SPARES, type WarmSubspace } from './warm-subspace.js';

/** The spare Ritz values fall short of the true ones, but seldom by more than this factor. */
const SHORTFALL = 4;
/** Below this part of the largest singular value, Ritz values are rounding. */
const NOISE = 1e-7;
const BISECTIONS = 10;
/** A pass costs about as much as one step of the ceiling test for every two vectors. */
const STEPS_PER_VECTOR = 0.5;

/** A level between the dropped values and the kept ones, under which the dropped ones do not matter; or 0. */
function ceilingOf(spectrum: Spectrum): number {
  const { before, kept } = spectrum;
  let low = Math.max(before[kept], NOISE * before[0]);
  let high = Math.min(SHORTFALL * low, Math.sqrt(0.75 * before[kept - 1] ** 2 + 0.25 * before[kept] ** 2));
  if (spectrum.ignores(high)) return high;
  if (!(low < high && spectrum.ignores(low))) return 0;
  for (let i = 0; i < BISECTIONS; i++) {
    const middle = (low + high) / 2;
    if (spectrum.ignores(middle)) low = middle;
    else high = middle;
  }
  return low;
}

/**
 * Thresholding by a partial SVD: subspace iteration on XᵀX from the last call's vectors. The function that is
 * returned gives false, with `out` unwritten, unless it has bounded its own error.
 */
export function createSubspaceThresholding(
  context: Context,
  factors: Factors,
  spectrum: Spectrum,
  subspace: WarmSubspace,
): (out: Float64Array, x: Float64Array) => boolean {
  const { dense, shortVectors: advanced } = factors;
  const { long, short } = factors.layout;
  const { capacity, state } = subspace;
  const [basis, product, ritz, images, small, rotation, squares] = [
    short,
    short,
    short,
    long,
    capacity,
    capacity,
    1,
  ].map((length) => context.workspace.allocate(length * capacity, { zeroed: false }));
  const isBelow = createCeilingTest(context, factors);

  /** One pass. The rows of `ritz` become the Ritz vectors v, and those of `advanced` XᵀXv over the largest value. */
  function advance(x: Float64Array, size: number): void {
    const { rows } = state;
    for (let j = 0; j < size; j++)
      for (let i = 0; i < short; i++) product[i * size + j] = rows[j * short + i];
    dense.qr(basis, small, product, short, size);
    factors.toLong(images, x, basis, size);
    factors.toShort(product, x, images, size);
    dense.gram(small, images, long, size, 'columns');
    dense.eigen(squares, rotation, small, size);
    const shape = { rows: size, columns: short, inner: size, transposeB: true };
    dense.multiply(ritz, rotation, basis, shape);
    dense.multiply(advanced, rotation, product, { ...shape, alpha: 1 / (squares[0] || 1) });
    spectrum.thresholdSquares(squares, size);
  }

  /** The error of the result, by the sin θ theorem, given that all the dropped values are below `ceiling`. */
  function errorUnder(ceiling: number): number {
    const { before, after, kept } = spectrum;
    let sum = 0;
    for (let j = 0; j < kept; j++) {
      const value = squares[j] / squares[0];
      let residual = 0;
      for (let i = j * short; i < (j + 1) * short; i++) residual += (advanced[i] - value * ritz[i]) ** 2;
      const angle = Math.sqrt(residual) / Math.max(value - ceiling ** 2 / squares[0], 0);
      // The result is built from Xv and XᵀXv, which are closer to singular vectors than v is.
      sum += (after[j] * angle * (ceiling / before[j] + angle)) ** 2;
    }
    return Math.sqrt(sum);
  }

  function expand(out: Float64Array, size: number): void {
    const { kept } = spectrum;
    dense.multiply(factors.longVectors, images, rotation, {
      rows: long,
      columns: kept,
      inner: size,
      transposeB: true,
    });
    for (let j = 0; j < kept; j++) scaleRow(advanced, short, j, (spectrum.gain(j) * squares[0]) / squares[j]);
    factors.expand(out, kept);
  }

  return (out, x) => {
    let lastError = Infinity;
    for (let pass = 1; state.size > 0; pass++) {
      const { size } = state;
      const passesLeft = subspace.passes(size) - pass;
      advance(x, size);
      const { kept, tolerance } = spectrum;
      // With no value dropped, the rank may be anything above the size.
      subspace.keep(advanced, subspace.sizeFor(kept < size ? kept : Math.ceil(1.5 * size)), size);
      if (state.size === 0 || !spectrum.survivesSquaring()) return false;

      const ceiling = kept + FEWEST_SPARES <= size ? ceilingOf(spectrum) : 0;
      const error = ceiling > 0 ? errorUnder(ceiling) : Infinity;
      if (error <= tolerance) {
        if (!isBelow(x, ritz, kept, ceiling, STEPS_PER_VECTOR * size * subspace.passes(size))) return false;
        expand(out, size);
        return true;
      }
      const rate = Number.isFinite(lastError) && state.size <= size ? error / lastError : 0;
      if (passesLeft <= 0 || error * rate ** passesLeft > tolerance) return false;
      lastError = error;
    }
    return false;
  };
}
