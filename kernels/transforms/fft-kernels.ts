import { binary } from '../generated/fft.js';
import type { KernelSet } from '../kernel-set.js';
import { fftByRows, isLong, stockhamByPasses } from './passes.js';
import { putRoot } from './roots.js';

/** The sign of an exponent: −1 for the forward DFT. With −1, kernels conjugate their tables. */
export type Sign = 1 | -1;

/** The passes of a Stockham FFT. */
export interface Passes {
  readonly length: number;
  /** 3, 4 or 5 each; the last may be 2 or 8. Their product is `length`. */
  readonly radices: Int32Array;
  /** For each pass, each of its groups p and k = 1 … radix − 1: exp(2πi·pk/(groups·radix)). */
  readonly roots: Float64Array;
}

/** Kernels on blocks: rows of `width` complex numbers, each column being one line to transform. */
export interface FftKernels {
  /** The unscaled DFT of each column. It ends in `spare` after an odd number of passes, else in `block`. */
  stockham: (block: Float64Array, spare: Float64Array, passes: Passes, width: number, sign: Sign) => void;
  /** Multiplies row k by the complex factor k, for as many rows as there are factors. `out` may be `x`. */
  modulate: (out: Float64Array, x: Float64Array, factors: Float64Array, width: number, sign: Sign) => void;
  /**
   * Goes between the DFT of a real line packed in pairs and the line's own, in place. With a = row k and
   * b = conj(row half − k), they become (a + b) + rootₖ(a − b) and conj((a + b) − rootₖ(a − b)).
   * With the sign −1, row `half` is first made a copy of row 0.
   */
  untangle: (block: Float64Array, roots: Float64Array, half: number, width: number, sign: Sign) => void;
  /** Zeroes the values `start` … `end` − 1. Unlike `fill`, it keeps its place among a crew's calls. */
  clear: (block: Float64Array, start: number, end: number) => void;
}

/** For each radix up to 8, its roots of unity. */
const BUTTERFLY_ROOTS = Array.from({ length: 9 }, (_, radix) => {
  const roots = new Float64Array(2 * radix);
  for (let k = 0; k < radix; k++) putRoot(roots, k, k, radix);
  return roots;
});

const plain: FftKernels = {
  stockham(block, spare, { length, radices, roots }, width, sign) {
    let groups = length;
    let run = 2 * width;
    let root = 0;
    for (let pass = 0; pass < radices.length; pass++) {
      const radix = radices[pass];
      const butterfly = BUTTERFLY_ROOTS[radix];
      const from = pass % 2 ? spare : block;
      const to = pass % 2 ? block : spare;
      groups /= radix;
      for (let group = 0; group < groups; group++) {
        for (let k = 0; k < radix; k++) {
          const cosine = k === 0 ? 1 : roots[root++];
          const sine = k === 0 ? 0 : sign * roots[root++];
          for (let q = 0; q < run; q += 2) {
            let re = 0;
            let im = 0;
            for (let j = 0, power = 0; j < radix; j++, power += power + k < radix ? k : k - radix) {
              const source = (group + j * groups) * run + q;
              const c = butterfly[2 * power];
              const s = sign * butterfly[2 * power + 1];
              re += c * from[source] - s * from[source + 1];
              im += c * from[source + 1] + s * from[source];
            }
            const target = (group * radix + k) * run + q;
            to[target] = cosine * re - sine * im;
            to[target + 1] = cosine * im + sine * re;
          }
        }
      }
      run *= radix;
    }
  },
  modulate(out, x, factors, width, sign) {
    for (let k = 0; k < factors.length; k += 2) {
      const cosine = factors[k];
      const sine = sign * factors[k + 1];
      for (let i = k * width; i < (k + 2) * width; i += 2) {
        const re = x[i];
        out[i] = cosine * re - sine * x[i + 1];
        out[i + 1] = cosine * x[i + 1] + sine * re;
      }
    }
  },
  clear: (block, start, end) => void block.fill(0, start, end),
  untangle(block, roots, half, width, sign) {
    if (sign < 0) block.copyWithin(2 * half * width, 0, 2 * width);
    for (let k = 0; 2 * k <= half; k++) {
      const cosine = roots[2 * k];
      const sine = sign * roots[2 * k + 1];
      for (let column = 0; column < width; column++) {
        const low = 2 * (k * width + column);
        const high = 2 * ((half - k) * width + column);
        const evenRe = block[low] + block[high];
        const evenIm = block[low + 1] - block[high + 1];
        const re = block[low] - block[high];
        const im = block[low + 1] + block[high + 1];
        const oddRe = cosine * re - sine * im;
        const oddIm = cosine * im + sine * re;
        block[high] = evenRe - oddRe;
        block[high + 1] = oddIm - evenIm;
        block[low] = evenRe + oddRe;
        block[low + 1] = evenIm + oddIm;
      }
    }
  },
};

export const fftKernels: KernelSet<FftKernels> = {
  plain,
  binary,
  bind(wasm, holds, crew) {
    const byRows = crew ? fftByRows(wasm, crew) : wasm;
    return {
      stockham(block, spare, passes, width, sign) {
        const { length, radices, roots } = passes;
        if (!(holds(block) && holds(spare) && holds(radices) && holds(roots))) {
          return plain.stockham(block, spare, passes, width, sign);
        }
        if (crew && isLong(crew, length * width))
          return stockhamByPasses(wasm, crew)(block, spare, passes, width, sign);
        wasm.stockham(
          block.byteOffset,
          spare.byteOffset,
          roots.byteOffset,
          radices.byteOffset,
          radices.length,
          length,
          width,
          sign,
        );
      },
      modulate: (out, x, factors, width, sign) =>
        holds(out) && holds(x) && holds(factors)
          ? byRows.modulate(out.byteOffset, x.byteOffset, factors.byteOffset, factors.length / 2, width, sign)
          : plain.modulate(out, x, factors, width, sign),
      untangle: (block, roots, half, width, sign) =>
        holds(block) && holds(roots)
          ? byRows.untangle(block.byteOffset, roots.byteOffset, half, width, sign, 0, (half >> 1) + 1)
          : plain.untangle(block, roots, half, width, sign),
      clear: (block, start, end) =>
        holds(block) ? wasm.clear(block.byteOffset + 8 * start, end - start) : plain.clear(block, start, end),
    };
  },
};
