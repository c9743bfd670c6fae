import { binary } from './generated/differences.js';
import type { KernelSet } from './kernel-set.js';

type GridKernel = (out: Float64Array, x: Float64Array, strides: Int32Array, periodic: boolean) => void;
type AxisKernel = (out: Float64Array, x: Float64Array, span: number, step: number) => void;

/**
 * Forward differences of row-major arrays; `out` is never the input. `strides` is the size of the array,
 * then the distance between neighbours along each axis. For one axis, neighbours are `step` apart within
 * blocks of `span` values, and span ≥ 2·step.
 */
export interface DifferenceKernels {
  /** One array of differences for each axis, end to end. At the far edge they are zero, or wrap round. */
  gradient: GridKernel;
  gradientAdjoint: GridKernel;
  /** The span − step differences of each block. */
  difference: AxisKernel;
  differenceAdjoint: AxisKernel;
}

const plain: DifferenceKernels = {
  gradient(out, x, strides, periodic) {
    for (let axis = 1, k = 0; axis < strides.length; axis++) {
      const step = strides[axis];
      const kept = strides[axis - 1] - step;
      for (let i = 0; i < x.length;) {
        for (const end = i + kept; i < end; i++) out[k++] = x[i + step] - x[i];
        for (const end = i + step; i < end; i++) out[k++] = periodic ? x[i - kept] - x[i] : 0;
      }
    }
  },
  gradientAdjoint(out, y, strides, periodic) {
    out.fill(0);
    for (let axis = 1; axis < strides.length; axis++) {
      const step = strides[axis];
      const kept = strides[axis - 1] - step;
      const offset = (axis - 1) * out.length;
      for (let start = 0; kept > 0 && start < out.length; start += kept + step) {
        for (let i = start; i < start + kept + (periodic ? step : 0); i++) {
          out[i] -= y[offset + i];
          out[i < start + kept ? i + step : i - kept] += y[offset + i];
        }
      }
    }
  },
  difference(out, x, span, step) {
    for (let start = 0, k = 0; start < x.length; start += span)
      for (let i = start + step; i < start + span; i++) out[k++] = x[i] - x[i - step];
  },
  differenceAdjoint(out, y, span, step) {
    out.fill(0);
    for (let start = 0, k = 0; start < out.length; start += span) {
      for (let i = start + step; i < start + span; i++, k++) {
        out[i] += y[k];
        out[i - step] -= y[k];
      }
    }
  },
};

// The SIMD gradient takes one line of the last axis through every direction while it is in the cache.
export const differenceKernels: KernelSet<DifferenceKernels> = {
  plain,
  binary,
  bind(wasm, holds) {
    const onGrid = (name: 'gradient' | 'gradientAdjoint'): GridKernel => {
      const kernel = wasm[name];
      return (out, x, strides, periodic) =>
        holds(out) && holds(x) && holds(strides)
          ? kernel(out.byteOffset, x.byteOffset, strides.byteOffset, strides.length - 1, Number(periodic))
          : plain[name](out, x, strides, periodic);
    };
    const onAxis = (name: 'difference' | 'differenceAdjoint'): AxisKernel => {
      const kernel = wasm[name];
      return (out, x, span, step) =>
        holds(out) && holds(x)
          ? kernel(out.byteOffset, x.byteOffset, Math.max(out.length, x.length) / span, span, step)
          : plain[name](out, x, span, step);
    };
    return {
      gradient: onGrid('gradient'),
      gradientAdjoint: onGrid('gradientAdjoint'),
      difference: onAxis('difference'),
      differenceAdjoint: onAxis('differenceAdjoint'),
    };
  },
};
