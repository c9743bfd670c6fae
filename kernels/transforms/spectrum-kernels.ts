import { binary } from '../generated/spectrum.js';
import type { KernelSet } from '../kernel-set.js';
import type { Sign } from './fft-kernels.js';

/**
 * Steps on complex spectra of `length` rows by `width` columns. The opposite frequency of (row, column) is
 * (−row mod length, opposites[column]). A half spectrum has the rows 0 … ⌊length/2⌋.
 */
export interface SpectrumKernels {
  /** Extends a half spectrum in place to the whole spectrum of real data. */
  complete: (spectrum: Float64Array, length: number, opposites: Int32Array, width: number) => void;
  /** half(k) = spectrum(k) + conj(spectrum(−k)) */
  fold: (half: Float64Array, spectrum: Float64Array, length: number, opposites: Int32Array) => void;
  /** half(k) ×= gains(k) + gains(−k), for real gains. */
  weighHalf: (half: Float64Array, gains: Float64Array, length: number, opposites: Int32Array) => void;
  /** spectrum(k) ×= gains(k), for real gains. */
  weigh: (spectrum: Float64Array, gains: Float64Array) => void;
  /** spectrum(k) ×= response(k), which is complex, and conjugated when `sign` is −1. */
  multiply: (spectrum: Float64Array, response: Float64Array, sign: Sign) => void;
}

const plain: SpectrumKernels = {
  complete(spectrum, length, opposites, width) {
    for (let row = (length >> 1) + 1; row < length; row++) {
      for (let j = 0; j < width; j++) {
        const other = (length - row) * width + opposites[j];
        spectrum[2 * (row * width + j)] = spectrum[2 * other];
        spectrum[2 * (row * width + j) + 1] = -spectrum[2 * other + 1];
      }
    }
  },
  fold(half, spectrum, length, opposites) {
    for (let row = 0, i = 0; 2 * row <= length; row++) {
      const otherRow = ((length - row) % length) * opposites.length;
      for (let j = 0; j < opposites.length; j++, i += 2) {
        half[i] = spectrum[i] + spectrum[2 * (otherRow + opposites[j])];
        half[i + 1] = spectrum[i + 1] - spectrum[2 * (otherRow + opposites[j]) + 1];
      }
    }
  },
  weighHalf(half, gains, length, opposites) {
    for (let row = 0, i = 0; 2 * row <= length; row++) {
      const otherRow = ((length - row) % length) * opposites.length;
      for (let j = 0; j < opposites.length; j++, i++) {
        const gain = gains[i] + gains[otherRow + opposites[j]];
        half[2 * i] *= gain;
        half[2 * i + 1] *= gain;
      }
    }
  },
  weigh(spectrum, gains) {
    for (let i = 0; i < spectrum.length; i++) spectrum[i] *= gains[i >> 1];
  },
  multiply(spectrum, response, sign) {
    for (let i = 0; i < spectrum.length; i += 2) {
      const re = spectrum[i];
      spectrum[i] = re * response[i] - sign * spectrum[i + 1] * response[i + 1];
      spectrum[i + 1] = spectrum[i + 1] * response[i] + sign * re * response[i + 1];
    }
  },
};

export const spectrumKernels: KernelSet<SpectrumKernels> = {
  plain,
  binary,
  bind(wasm, holds) {
    const pairing =
      (name: 'fold' | 'weighHalf'): SpectrumKernels['fold'] =>
      (half, whole, length, opposites) =>
        holds(half) && holds(whole) && holds(opposites)
          ? wasm[name](half.byteOffset, whole.byteOffset, length, opposites.byteOffset, opposites.length)
          : plain[name](half, whole, length, opposites);
    return {
      complete: (spectrum, length, opposites, width) =>
        holds(spectrum) && holds(opposites)
          ? wasm.complete(spectrum.byteOffset, length, opposites.byteOffset, width)
          : plain.complete(spectrum, length, opposites, width),
      fold: pairing('fold'),
      weighHalf: pairing('weighHalf'),
      weigh: (spectrum, gains) =>
        holds(spectrum) && holds(gains)
          ? wasm.weigh(spectrum.byteOffset, gains.byteOffset, spectrum.length / 2)
          : plain.weigh(spectrum, gains),
      multiply: (spectrum, response, sign) =>
        holds(spectrum) && holds(response)
          ? wasm.multiply(spectrum.byteOffset, response.byteOffset, spectrum.length / 2, sign)
          : plain.multiply(spectrum, response, sign),
    };
  },
};
