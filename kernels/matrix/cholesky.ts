import { binary } from '../generated/cholesky.js';
import type { KernelSet } from '../kernel-set.js';

/** A = UᵀU, where U is upper triangular and stored by columns in the first n² entries of an array. */
export interface CholeskyKernels {
  /**
   * Overwrites the upper triangle of a symmetric matrix with U; the entries below the diagonal are left
   * alone. False when the matrix is not positive definite, as when a pivot is lost in rounding.
   */
  factor: (a: Float64Array, n: number) => boolean;
  /** Replaces the first n entries of b with A⁻¹b. */
  solve: (factor: Float64Array, n: number, b: Float64Array) => void;
  /** Leaves in the first (n − 1)² entries the factor of A without row and column `index`, in O(n²). */
  remove: (factor: Float64Array, n: number, index: number) => void;
}

const plain: CholeskyKernels = {
  factor(a, n) {
    for (let j = 0; j < n; j++) {
      for (let i = 0; i <= j; i++) {
        let rest = a[j * n + i];
        for (let p = 0; p < i; p++) rest -= a[i * n + p] * a[j * n + p];
        if (i < j) a[j * n + i] = rest / a[i * n + i];
        else if (rest > n * Number.EPSILON * Math.abs(a[j * n + j])) a[j * n + j] = Math.sqrt(rest);
        else return false;
      }
    }
    return true;
  },
  solve(factor, n, b) {
    for (let j = 0; j < n; j++) {
      let rest = b[j];
      for (let i = 0; i < j; i++) rest -= factor[j * n + i] * b[i];
      b[j] = rest / factor[j * n + j];
    }
    for (let j = n - 1; j >= 0; j--) {
      const entry = (b[j] /= factor[j * n + j]);
      for (let i = 0; i < j; i++) b[i] -= entry * factor[j * n + i];
    }
  },
  remove(factor, n, index) {
    // Each later column moves one place left, and a rotation of two rows clears what was its diagonal entry.
    for (let j = index + 1; j < n; j++) {
      const diagonal = j * n + j;
      const length = Math.sqrt(factor[diagonal - 1] ** 2 + factor[diagonal] ** 2);
      const cosine = factor[diagonal - 1] / length;
      const sine = factor[diagonal] / length;
      for (let p = diagonal; p < n * n; p += n) {
        const upper = factor[p - 1];
        factor[p - 1] = cosine * upper + sine * factor[p];
        factor[p] = cosine * factor[p] - sine * upper;
      }
    }
    for (let j = 0; j < n - 1; j++) {
      const from = (j < index ? j : j + 1) * n;
      for (let i = 0; i <= j; i++) factor[j * (n - 1) + i] = factor[from + i];
    }
  },
};

export const choleskyKernels: KernelSet<CholeskyKernels> = {
  plain,
  binary,
  bind: (wasm, holds) => ({
    factor: (a, n) => (holds(a) ? wasm.factor(a.byteOffset, n) !== 0 : plain.factor(a, n)),
    solve: (factor, n, b) =>
      holds(factor) && holds(b) ? wasm.solve(factor.byteOffset, n, b.byteOffset) : plain.solve(factor, n, b),
    // Rotations run along rows, which are not contiguous, so SIMD has nothing to add.
    remove: plain.remove,
  }),
};
