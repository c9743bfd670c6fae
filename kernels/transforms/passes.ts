// A block that is a whole transform, such as one long line, is shared by a crew pass by pass.
import type { Crew, Part } from '../crew.js';
import type { WasmFunctions } from '../kernel-set.js';
import type { FftKernels } from './fft-kernels.js';

const COMPLEX_BYTES = 16;
const POSITION_PAIR_BYTES = 8;
/** A pass takes about half this, but its threads are still awake from the one before. */
const NS_PER_ENTRY = 3;

export function isLong(crew: Crew, entries: number): boolean {
  return crew.partsFor(entries, NS_PER_ENTRY * entries) > 1;
}

/** Does the `count` items of one pass over `entries` complex numbers. */
function splitPass(crew: Crew, count: number, entries: number, work: Part): void {
  crew.split(count, crew.partsFor(count, NS_PER_ENTRY * entries), work);
}

type Procedures = Record<string, (...args: number[]) => void>;

/** The packing module's kernels, with the rows of a long block split among a crew. */
export function packingByRows(wasm: WasmFunctions, crew: Crew): Procedures {
  return {
    gather: (block, x, positions, rows, parts, lineStride, width, scale) =>
      splitPass(crew, rows, rows * width, (first, end) => {
        const [to, table] = [block + COMPLEX_BYTES * first * width, positions + POSITION_PAIR_BYTES * first];
        wasm.gather(to, x, table, end - first, parts, lineStride, width, scale);
      }),
    scatter: (out, block, positions, rows, parts, lineStride, width) =>
      splitPass(crew, rows, rows * width, (first, end) => {
        const [from, table] = [
          block + COMPLEX_BYTES * first * width,
          positions + POSITION_PAIR_BYTES * first,
        ];
        wasm.scatter(out, from, table, end - first, parts, lineStride, width);
      }),
  };
}

/** The FFT module's row-wise kernels, likewise. */
export function fftByRows(wasm: WasmFunctions, crew: Crew): Procedures {
  return {
    modulate: (out, x, factors, rows, width, sign) =>
      splitPass(crew, rows, rows * width, (first, end) => {
        const skip = first * COMPLEX_BYTES;
        wasm.modulate(out + skip * width, x + skip * width, factors + skip, end - first, width, sign);
      }),
    untangle: (block, roots, half, width, sign, top, bottom) =>
      splitPass(crew, bottom - top, half * width, (first, end) =>
        wasm.untangle(block, roots, half, width, sign, top + first, top + end),
      ),
  };
}

/** The `stockham` kernel with each pass split among a crew. */
export function stockhamByPasses(wasm: WasmFunctions, crew: Crew): FftKernels['stockham'] {
  return (block, spare, { length, radices, roots }, width, sign) => {
    let [from, to, twiddles] = [block.byteOffset, spare.byteOffset, roots.byteOffset];
    let [groups, run] = [length, width];
    for (const radix of radices) {
      groups /= radix;
      splitPass(crew, groups > 1 ? groups : run, length * width, (first, end) =>
        wasm.pass(to, from, twiddles, radix, groups, run * COMPLEX_BYTES, sign, first, end),
      );
      [from, to] = [to, from];
      twiddles += (radix - 1) * groups * COMPLEX_BYTES;
      run *= radix;
    }
  };
}
