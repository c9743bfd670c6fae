// Transforms by their defining sums, and what the tests of transforms share.
import { expect } from 'chai';
import { seededRandom } from '../../../core/random.js';

export const count = (shape) => shape.reduce((total, length) => total * length, 1);

export function noise(length, seed = 1) {
  const random = seededRandom(seed);
  return Float64Array.from({ length }, () => random.normal());
}

export function relativeError(actual, expected) {
  expect(actual.length).to.equal(expected.length);
  let error = 0;
  let size = 0;
  for (let i = 0; i < expected.length; i++) {
    error += (actual[i] - expected[i]) ** 2;
    size += expected[i] ** 2;
  }
  return error === 0 ? 0 : Math.sqrt(error / size);
}

export function expectClose(actual, expected, what = '', tolerance = 1e-14) {
  expect(relativeError(actual, expected), what).to.be.below(tolerance);
}

/** The indices of a flat position. */
export const indicesOf = (flat, shape) =>
  shape.map((length, axis) => Math.floor(flat / count(shape.slice(axis + 1))) % length);

export const toComplex = (x) => Float64Array.from({ length: 2 * x.length }, (_, i) => (i % 2 ? 0 : x[i / 2]));
export const realPart = (z) => z.filter((_, i) => i % 2 === 0);

const parity = (bits) => (bits === 0 ? 1 : -parity(bits & (bits - 1)));

/** Entry (k, j) of each unitary matrix of order n, as [re, im]. */
const ENTRIES = {
  fourier(k, j, n) {
    const angle = (-2 * Math.PI * ((k * j) % n)) / n;
    return [Math.cos(angle) / Math.sqrt(n), Math.sin(angle) / Math.sqrt(n)];
  },
  cosine: (k, j, n) => [
    Math.sqrt((k ? 2 : 1) / n) * Math.cos((Math.PI * ((k * (2 * j + 1)) % (4 * n))) / (2 * n)),
    0,
  ],
  hadamard: (k, j, n) => [parity(k & j) / Math.sqrt(n), 0],
};

/** Uz or U*z for a complex array z. */
export function directTransform(basis, z, { shape, channels = false }, inverse = false) {
  return (channels ? shape.slice(0, -1) : shape).reduce((x, n, axis) => {
    const inner = count(shape.slice(axis + 1));
    const out = new Float64Array(x.length);
    for (let k = 0; k < n; k++) {
      for (let j = 0; j < n; j++) {
        const [re, entryIm] = inverse ? ENTRIES[basis](j, k, n) : ENTRIES[basis](k, j, n);
        const im = inverse ? -entryIm : entryIm;
        for (let line = 0; line < x.length / (2 * n); line++) {
          const start = Math.floor(line / inner) * n * inner + (line % inner);
          const [to, from] = [2 * (start + k * inner), 2 * (start + j * inner)];
          out[to] += re * x[from] - im * x[from + 1];
          out[to + 1] += re * x[from + 1] + im * x[from];
        }
      }
    }
    return out;
  }, z);
}
