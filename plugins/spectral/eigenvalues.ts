import type { Context } from '../../core/contracts/context.js';
import { DECOMPOSITIONS } from '../../core/decompositions.js';
import { ROUNDING, type MatrixLayout } from './matrix-layout.js';
import { Memo } from './memo.js';
import { scaleRow } from './thresholding/factors.js';

/**
 * What the functions of a symmetric or Hermitian matrix are made of. Arrays of eigenvalues are sorted largest
 * first and valid until the next call. A matrix that is not finite gives NaN.
 */
export interface Eigenvalues {
  /** Those of x, or nothing if it is not symmetric. */
  of: (x: Float64Array) => Float64Array | undefined;
  /** Those of (x + x*)/2. */
  ofSymmetricPart: (x: Float64Array) => Float64Array;
  /** out = (x + x*)/2 with each eigenvalue mapped, by a function that never decreases and is never negative. */
  map: (out: Float64Array, x: Float64Array, map: (value: number) => number) => void;
}

export function createEigenvalues(context: Context, layout: MatrixLayout): Eigenvalues {
  const { rows: n, columns, count } = layout;
  if (n !== columns)
    throw context.invalid(`works on a square matrix, but the shape is ${layout.shape.join(' × ')}.`);
  const { vector } = context;
  const dense = context.service(DECOMPOSITIONS);
  const [symmetric, vectors, spectrum, values] = [n * n, n * n, n, count].map(context.allocate);
  const lastOutput = new Memo(context, layout.space.size, count);

  /** Fills `symmetric`, and returns the largest entry of what that leaves out; NaN if x is not finite. */
  function symmetrize(x: Float64Array): number {
    const real = layout.embed(x);
    let skew = 0;
    for (let i = 0; i < n; i++) {
      for (let j = i; j < n; j++) {
        const half = real[i * n + j] / 2 - real[j * n + i] / 2;
        symmetric[i * n + j] = symmetric[j * n + i] = real[i * n + j] - half;
        skew = Math.max(skew, Math.abs(half));
      }
    }
    return Number.isFinite(skew) ? skew : NaN;
  }

  function measure(): Float64Array {
    dense.eigen(spectrum, undefined, symmetric, n);
    return layout.distinct(values, spectrum);
  }

  return {
    of(x) {
      if (lastOutput.recall(values, x)) return values;
      return symmetrize(x) <= ROUNDING * vector.maxAbs(x) ? measure() : undefined;
    },
    ofSymmetricPart: (x) => (Number.isNaN(symmetrize(x)) ? values.fill(NaN) : measure()),
    map(out, x, map) {
      if (Number.isNaN(symmetrize(x))) {
        out.fill(NaN);
        return;
      }
      let kept = 0;
      let changed = false;
      dense.eigen(spectrum, vectors, symmetric, n, () => {
        for (let i = 0; i < n; i++) {
          const mapped = map(spectrum[i]);
          changed ||= mapped !== spectrum[i];
          spectrum[i] = mapped;
          if (mapped > 0) kept = i + 1;
        }
        return changed ? kept : 0;
      });
      if (changed) {
        for (let i = 0; i < kept; i++) scaleRow(vectors, n, i, Math.sqrt(spectrum[i]));
        dense.gram(symmetric, vectors, kept, n, 'columns');
      }
      layout.extract(out, symmetric);
      lastOutput.remember(out, layout.distinct(values, spectrum));
    },
  };
}
