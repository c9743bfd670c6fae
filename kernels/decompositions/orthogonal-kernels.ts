import { binary } from '../generated/orthogonal.js';
import type { KernelSet } from '../kernel-set.js';

/**
 * A strip is a row-major matrix of this many columns. Reflections and rotations are applied to one strip at
 * a time, which stays in cache through all of them.
 */
export const STRIP = 8;

export interface OrthogonalKernels {
  /** Multiplies `length` rows of a strip, from `firstRow`, by I − vvᵀ; v starts at `normals[offset]`. */
  reflectStrip: (
    strip: Float64Array,
    firstRow: number,
    normals: Float64Array,
    offset: number,
    length: number,
  ) => void;
  /** Applies triples (i, cosine, sine), last first: rows i and i + 1 are multiplied by [[c, −s], [s, c]]. */
  rotateStrip: (strip: Float64Array, rotations: Float64Array, count: number) => void;
  /**
   * A −= vwᵀ + wvᵀ and then image = Au, in one pass over the rows and columns from `first` on of a symmetric
   * n × n matrix, of which the upper triangle is stored.
   */
  updateSymmetric: (
    image: Float64Array,
    a: Float64Array,
    v: Float64Array,
    w: Float64Array,
    u: Float64Array,
    first: number,
    n: number,
  ) => void;
}

const plain: OrthogonalKernels = {
  reflectStrip(strip, firstRow, normals, offset, length) {
    for (let column = 0; column < STRIP; column += 2) {
      const top = firstRow * STRIP + column;
      let left = 0;
      let right = 0;
      for (let i = 0; i < length; i++) {
        left += normals[offset + i] * strip[top + i * STRIP];
        right += normals[offset + i] * strip[top + i * STRIP + 1];
      }
      for (let i = 0; i < length; i++) {
        strip[top + i * STRIP] -= normals[offset + i] * left;
        strip[top + i * STRIP + 1] -= normals[offset + i] * right;
      }
    }
  },
  rotateStrip(strip, rotations, count) {
    for (let entry = 3 * (count - 1); entry >= 0; entry -= 3) {
      const row = (rotations[entry] | 0) * STRIP;
      const cosine = rotations[entry + 1];
      const sine = rotations[entry + 2];
      for (let j = row; j < row + STRIP; j++) {
        const upper = strip[j];
        strip[j] = cosine * upper - sine * strip[j + STRIP];
        strip[j + STRIP] = sine * upper + cosine * strip[j + STRIP];
      }
    }
  },
  updateSymmetric(image, a, v, w, u, first, n) {
    image.fill(0, 0, n);
    for (let i = first; i < n; i++) {
      a[i * n + i] -= 2 * v[i] * w[i];
      let sum = a[i * n + i] * u[i];
      for (let j = i + 1; j < n; j++) {
        const entry = (a[i * n + j] -= v[i] * w[j] + w[i] * v[j]);
        sum += entry * u[j];
        image[j] += entry * u[i];
      }
      image[i] += sum;
    }
  },
};

export const orthogonalKernels: KernelSet<OrthogonalKernels> = {
  plain,
  binary,
  bind: (wasm, holds) => ({
    reflectStrip: (strip, firstRow, normals, offset, length) =>
      holds(strip) && holds(normals)
        ? wasm.reflectStrip(strip.byteOffset + 8 * STRIP * firstRow, normals.byteOffset + 8 * offset, length)
        : plain.reflectStrip(strip, firstRow, normals, offset, length),
    rotateStrip: (strip, rotations, count) =>
      holds(strip) && holds(rotations)
        ? wasm.rotateStrip(strip.byteOffset, rotations.byteOffset, count)
        : plain.rotateStrip(strip, rotations, count),
    updateSymmetric: (image, a, v, w, u, first, n) =>
      holds(image) && holds(a) && holds(v) && holds(w) && holds(u)
        ? wasm.updateSymmetric(
            image.byteOffset,
            a.byteOffset,
            v.byteOffset,
            w.byteOffset,
            u.byteOffset,
            first,
            n,
          )
        : plain.updateSymmetric(image, a, v, w, u, first, n),
  }),
};
