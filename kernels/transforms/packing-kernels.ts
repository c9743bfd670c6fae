import { binary } from '../generated/packing.js';
import type { KernelSet } from '../kernel-set.js';
import { packingByRows } from './passes.js';

/** Where the imaginary part of a block's entry is in the array: after the real part, anywhere, or nowhere. */
export const Parts = { adjacent: 0, apart: 1, realOnly: 2 } as const;

/** How the lines of an array map to the columns of a block. */
export interface Packing {
  /** For each row, the offsets in a line of its real and imaginary parts. Where they agree, the real is stored. */
  readonly positions: Int32Array;
  readonly parts: (typeof Parts)[keyof typeof Parts];
  /** The distance between the starts of neighbouring lines. */
  readonly lineStride: number;
}

/** Copies `width` lines, of which the first begins at `start`, into a block and back. */
export interface PackingKernels {
  gather: (
    block: Float64Array,
    x: Float64Array,
    start: number,
    packing: Packing,
    width: number,
    scale: number,
  ) => void;
  scatter: (out: Float64Array, start: number, packing: Packing, block: Float64Array, width: number) => void;
}

const plain: PackingKernels = {
  gather(block, x, start, { positions, parts, lineStride }, width, scale) {
    for (let row = 0, i = 0; row < positions.length; row += 2) {
      for (let column = 0, line = start; column < width; column++, line += lineStride) {
        block[i++] = scale * x[line + positions[row]];
        block[i++] = parts === Parts.realOnly ? 0 : scale * x[line + positions[row + 1]];
      }
    }
  },
  scatter(out, start, { positions, lineStride }, block, width) {
    for (let row = 0, i = 0; row < positions.length; row += 2) {
      for (let column = 0, line = start; column < width; column++, line += lineStride, i += 2) {
        out[line + positions[row + 1]] = block[i + 1];
        out[line + positions[row]] = block[i];
      }
    }
  },
};

export const packingKernels: KernelSet<PackingKernels> = {
  plain,
  binary,
  bind(wasm, holds, crew) {
    const byRows = crew ? packingByRows(wasm, crew) : wasm;
    return {
      gather(block, x, start, packing, width, scale) {
        const { positions, parts, lineStride } = packing;
        if (!(holds(block) && holds(x) && holds(positions)))
          return plain.gather(block, x, start, packing, width, scale);
        byRows.gather(
          block.byteOffset,
          x.byteOffset + 8 * start,
          positions.byteOffset,
          positions.length / 2,
          parts,
          lineStride,
          width,
          scale,
        );
      },
      scatter(out, start, packing, block, width) {
        const { positions, parts, lineStride } = packing;
        if (!(holds(out) && holds(block) && holds(positions)))
          return plain.scatter(out, start, packing, block, width);
        byRows.scatter(
          out.byteOffset + 8 * start,
          block.byteOffset,
          positions.byteOffset,
          positions.length / 2,
          parts,
          lineStride,
          width,
        );
      },
    };
  },
};
