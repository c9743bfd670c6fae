import { binary } from './generated/vector.js';
import type { KernelSet } from './kernel-set.js';

/** Entrywise steps and reductions on arrays of one length. `out` may be any of the inputs; NaN carries through. */
export interface VectorKernels {
  /** out = a·x */
  scale: (out: Float64Array, a: number, x: Float64Array) => void;
  /** out = a·x + b·y */
  combine: (out: Float64Array, a: number, x: Float64Array, b: number, y: Float64Array) => void;
  /** out = z + a·(x − y) */
  addDifference: (out: Float64Array, z: Float64Array, a: number, x: Float64Array, y: Float64Array) => void;
  /** outᵢ = xᵢ·yᵢ */
  multiply: (out: Float64Array, x: Float64Array, y: Float64Array) => void;
  /** outᵢ = min(max(xᵢ, lower), upper) */
  clamp: (out: Float64Array, x: Float64Array, lower: number, upper: number) => void;
  /** outᵢ = sign(xᵢ)·max(|xᵢ| − threshold, 0) */
  shrink: (out: Float64Array, x: Float64Array, threshold: number) => void;
  /** ⟨x, y⟩ */
  dot: (x: Float64Array, y: Float64Array) => number;
  /** ‖x‖₂ */
  norm: (x: Float64Array) => number;
  /** ‖x − y‖₂² */
  squaredDistance: (x: Float64Array, y: Float64Array) => number;
  /** ⟨a − b, c − d⟩ */
  dotDifferences: (a: Float64Array, b: Float64Array, c: Float64Array, d: Float64Array) => number;
  /** ‖x‖₁ */
  sumAbs: (x: Float64Array) => number;
  /** ‖x‖∞ */
  maxAbs: (x: Float64Array) => number;
}

const plain: VectorKernels = {
  scale(out, a, x) {
    for (let i = 0; i < out.length; i++) out[i] = a * x[i];
  },
  combine(out, a, x, b, y) {
    for (let i = 0; i < out.length; i++) out[i] = a * x[i] + b * y[i];
  },
  addDifference(out, z, a, x, y) {
    for (let i = 0; i < out.length; i++) out[i] = z[i] + a * (x[i] - y[i]);
  },
  multiply(out, x, y) {
    for (let i = 0; i < out.length; i++) out[i] = x[i] * y[i];
  },
  clamp(out, x, lower, upper) {
    for (let i = 0; i < out.length; i++) out[i] = Math.min(Math.max(x[i], lower), upper);
  },
  shrink(out, x, threshold) {
    for (let i = 0; i < out.length; i++) out[i] = x[i] - Math.min(Math.max(x[i], -threshold), threshold);
  },
  dot(x, y) {
    let sum = 0;
    for (let i = 0; i < x.length; i++) sum += x[i] * y[i];
    return sum;
  },
  norm: (x) => Math.sqrt(plain.dot(x, x)),
  squaredDistance: (x, y) => plain.dotDifferences(x, y, x, y),
  dotDifferences(a, b, c, d) {
    let sum = 0;
    for (let i = 0; i < a.length; i++) sum += (a[i] - b[i]) * (c[i] - d[i]);
    return sum;
  },
  sumAbs(x) {
    let sum = 0;
    for (let i = 0; i < x.length; i++) sum += Math.abs(x[i]);
    return sum;
  },
  maxAbs(x) {
    let largest = 0;
    for (let i = 0; i < x.length; i++) largest = Math.max(largest, Math.abs(x[i]));
    return largest;
  },
};

export const vectorKernels: KernelSet<VectorKernels> = {
  plain,
  binary,
  bind: (wasm, holds) => ({
    scale: (out, a, x) =>
      holds(out) && holds(x)
        ? wasm.scale(out.byteOffset, a, x.byteOffset, out.length)
        : plain.scale(out, a, x),
    combine: (out, a, x, b, y) =>
      holds(out) && holds(x) && holds(y)
        ? wasm.combine(out.byteOffset, a, x.byteOffset, b, y.byteOffset, out.length)
        : plain.combine(out, a, x, b, y),
    addDifference: (out, z, a, x, y) =>
      holds(out) && holds(z) && holds(x) && holds(y)
        ? wasm.addDifference(out.byteOffset, z.byteOffset, a, x.byteOffset, y.byteOffset, out.length)
        : plain.addDifference(out, z, a, x, y),
    multiply: (out, x, y) =>
      holds(out) && holds(x) && holds(y)
        ? wasm.multiply(out.byteOffset, x.byteOffset, y.byteOffset, out.length)
        : plain.multiply(out, x, y),
    clamp: (out, x, lower, upper) =>
      holds(out) && holds(x)
        ? wasm.clamp(out.byteOffset, x.byteOffset, lower, upper, out.length)
        : plain.clamp(out, x, lower, upper),
    shrink: (out, x, threshold) =>
      holds(out) && holds(x)
        ? wasm.shrink(out.byteOffset, x.byteOffset, threshold, out.length)
        : plain.shrink(out, x, threshold),
    dot: (x, y) => (holds(x) && holds(y) ? wasm.dot(x.byteOffset, y.byteOffset, x.length) : plain.dot(x, y)),
    norm: (x) => (holds(x) ? Math.sqrt(wasm.dot(x.byteOffset, x.byteOffset, x.length)) : plain.norm(x)),
    squaredDistance: (x, y) =>
      holds(x) && holds(y)
        ? wasm.squaredDistance(x.byteOffset, y.byteOffset, x.length)
        : plain.squaredDistance(x, y),
    dotDifferences: (a, b, c, d) =>
      holds(a) && holds(b) && holds(c) && holds(d)
        ? wasm.dotDifferences(a.byteOffset, b.byteOffset, c.byteOffset, d.byteOffset, a.length)
        : plain.dotDifferences(a, b, c, d),
    sumAbs: (x) => (holds(x) ? wasm.sumAbs(x.byteOffset, x.length) : plain.sumAbs(x)),
    maxAbs: (x) => (holds(x) ? wasm.maxAbs(x.byteOffset, x.length) : plain.maxAbs(x)),
  }),
};
