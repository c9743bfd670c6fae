import { binary } from '../generated/filters.js';
import type { KernelSet } from '../kernel-set.js';

/** A circular filter of consecutive slabs, each cut into stretches within which no tap wraps around. */
export interface Stencil {
  readonly slabs: number;
  /** Where each stretch starts, and lastly the size of a slab. */
  readonly bounds: Int32Array;
  readonly taps: Float64Array;
  /** For each stretch and tap, how far ahead it reads. */
  readonly offsets: Int32Array;
}

export interface FilterKernels {
  /** outᵢ = Σₜ tapsₜ·x[i + offsetsₜ], plus outᵢ if `add`, counting from each array's start. They may not overlap. */
  circular: (
    out: Float64Array,
    outStart: number,
    x: Float64Array,
    xStart: number,
    stencil: Stencil,
    add: boolean,
  ) => void;
  /**
   * Row j of a block of `width` pairs becomes Σₜ Mₜ·(row j + t), for j below `rows`. The 2 × 2 matrices Mₜ
   * are stored by columns.
   */
  polyphase: (block: Float64Array, matrices: Float64Array, rows: number, width: number) => void;
}

const plain: FilterKernels = {
  circular(out, outStart, x, xStart, { slabs, bounds, taps, offsets }, add) {
    const period = bounds[bounds.length - 1];
    for (let slab = 0; slab < slabs * period; slab += period) {
      for (let stretch = 0; stretch < bounds.length - 1; stretch++) {
        for (let i = slab + bounds[stretch]; i < slab + bounds[stretch + 1]; i++) {
          let sum = add ? out[outStart + i] : 0;
          for (let t = 0; t < taps.length; t++)
            sum += taps[t] * x[xStart + i + offsets[stretch * taps.length + t]];
          out[outStart + i] = sum;
        }
      }
    }
  },
  polyphase(block, matrices, rows, width) {
    for (let i = 0; i < 2 * rows * width; i += 2) {
      let first = 0;
      let second = 0;
      for (let m = 0, pair = i; m < matrices.length; m += 4, pair += 2 * width) {
        first += matrices[m] * block[pair] + matrices[m + 2] * block[pair + 1];
        second += matrices[m + 1] * block[pair] + matrices[m + 3] * block[pair + 1];
      }
      block[i] = first;
      block[i + 1] = second;
    }
  },
};

export const filterKernels: KernelSet<FilterKernels> = {
  plain,
  binary,
  bind: (wasm, holds) => ({
    circular(out, outStart, x, xStart, stencil, add) {
      const { slabs, bounds, taps, offsets } = stencil;
      if (!(holds(out) && holds(x) && holds(bounds) && holds(taps) && holds(offsets))) {
        return plain.circular(out, outStart, x, xStart, stencil, add);
      }
      wasm.circular(
        out.byteOffset + 8 * outStart,
        x.byteOffset + 8 * xStart,
        slabs,
        bounds.byteOffset,
        bounds.length - 1,
        taps.byteOffset,
        offsets.byteOffset,
        taps.length,
        Number(add),
      );
    },
    polyphase: (block, matrices, rows, width) =>
      holds(block) && holds(matrices)
        ? wasm.polyphase(block.byteOffset, matrices.byteOffset, matrices.length / 4, rows, width)
        : plain.polyphase(block, matrices, rows, width),
  }),
};
