import FFT from 'fft.js';
import type { Workspace } from '../workspace.js';
import { fftKernels, type Sign } from './fft-kernels.js';
import { isPowerOfTwo, product } from './layout.js';
import { putRoot } from './roots.js';

/** The unscaled complex DFT of the columns of a block. Its blocks have a row to spare, for a Nyquist term. */
export interface BlockFft {
  /** Where the lines go: rows of `width` complex numbers. */
  readonly input: Float64Array;
  /** Transforms `input`, spoiling it, and returns the block that holds the result. */
  readonly run: (width: number, sign: Sign) => Float64Array;
}

/** As much of a length as factors into 5, 3, 4 and a last 2 or 8. */
function radicesOf(length: number): number[] {
  const radices: number[] = [];
  for (const radix of [5, 3, 4, 2]) {
    for (; length > 1 && length % radix === 0; length /= radix) radices.push(radix);
  }
  if (radices.at(-2) === 4 && radices.at(-1) === 2) radices.splice(-2, 2, 8);
  return radices;
}

/** The least length from `least` on that has no prime factor above 5. */
export function fastLength(least: number): number {
  let best = Infinity;
  for (let fives = 1; fives < 5 * least; fives *= 5) {
    for (let odd = fives; odd < 3 * least; odd *= 3) {
      let length = odd;
      while (length < least) length *= 2;
      best = Math.min(best, length);
    }
  }
  return best;
}

function allocateBlocks(workspace: Workspace, length: number, maxWidth: number): Float64Array[] {
  return [0, 1].map(() => workspace.allocate(2 * (length + 1) * maxWidth));
}

function planStockham(workspace: Workspace, length: number, maxWidth: number): BlockFft {
  const { stockham } = workspace.load(fftKernels);
  const factors = radicesOf(length);
  const radices = workspace.allocateIndices(factors.length);
  radices.set(factors);
  const roots = workspace.allocate(2 * length);
  let index = 0;
  let span = length;
  for (const radix of factors) {
    for (let group = 0; group < span / radix; group++) {
      for (let k = 1; k < radix; k++) putRoot(roots, index++, group * k, span);
    }
    span /= radix;
  }
  const passes = { length, radices, roots };
  const [input, spare] = allocateBlocks(workspace, length, maxWidth);
  return {
    input,
    run(width, sign) {
      stockham(input, spare, passes, width, sign);
      return factors.length % 2 ? spare : input;
    },
  };
}

/** One line of a power-of-two length, without WebAssembly. */
function planFftJs(workspace: Workspace, length: number): BlockFft {
  const fft = new FFT(length);
  const [input, output] = allocateBlocks(workspace, length, 1);
  return {
    input,
    run(_width, sign) {
      if (sign < 0) {
        fft.transform(output, input);
      } else {
        fft.inverseTransform(output, input);
        for (let i = 0; i < 2 * length; i++) output[i] *= length;
      }
      return output;
    },
  };
}

/** Bluestein's method: jk = (j² + k² − (k − j)²)/2 makes the DFT a convolution with a chirp. */
function planBluestein(workspace: Workspace, length: number, maxWidth: number): BlockFft {
  const { modulate, clear } = workspace.load(fftKernels);
  const least = 2 * length - 1;
  const padded = workspace.backend === 'plain' ? 2 ** Math.ceil(Math.log2(least)) : fastLength(least);
  const { input, run } = planBlockFft(workspace, padded, maxWidth);
  const chirp = workspace.allocate(2 * length);
  // k² is built up modulo 2·length, where it stays exact.
  for (let k = 0, square = 0; k < length; square = (square + 2 * k + 1) % (2 * length), k++) {
    putRoot(chirp, k, square, 2 * length);
    for (const row of [k, (padded - k) % padded]) {
      input[2 * row] = chirp[2 * k] / padded;
      input[2 * row + 1] = -chirp[2 * k + 1] / padded;
    }
  }
  const response = workspace.allocate(2 * padded);
  response.set(run(1, -1).subarray(0, 2 * padded));
  return {
    input,
    run(width, sign) {
      modulate(input, input, chirp, width, sign);
      clear(input, 2 * length * width, 2 * padded * width);
      modulate(input, run(width, -1), response, width, sign);
      const result = run(width, 1);
      modulate(result, result, chirp, width, sign);
      return result;
    },
  };
}

/** Plans the DFT of up to `maxWidth` lines of any length, in O(length·log length) time for each. */
export function planBlockFft(workspace: Workspace, length: number, maxWidth: number): BlockFft {
  if (workspace.backend === 'plain' && maxWidth === 1 && length > 1 && isPowerOfTwo(length)) {
    return planFftJs(workspace, length);
  }
  const plan = product(radicesOf(length)) === length ? planStockham : planBluestein;
  return plan(workspace, length, maxWidth);
}
