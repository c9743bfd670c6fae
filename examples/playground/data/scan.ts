import { sheppLogan } from 'proxflow';

/** The unitary 2-D DFT of a square of interleaved complex values; `sign` 1 gives the inverse. */
function dft(values: Float64Array, size: number, sign: 1 | -1): Float64Array {
  const [cos, sin] = [Math.cos, Math.sin].map((wave) =>
    Float64Array.from({ length: size }, (_, k) => wave((sign * 2 * Math.PI * k) / size) / Math.sqrt(size)),
  );
  // Transforms the rows and writes them as columns, so two passes do both axes.
  const pass = (from: Float64Array): Float64Array => {
    const to = new Float64Array(from.length);
    for (let i = 0; i < size * size; i++) {
      const [row, column, re, im] = [Math.floor(i / size), i % size, from[2 * i], from[2 * i + 1]];
      if (re === 0 && im === 0) continue;
      for (let k = 0; k < size; k++) {
        const turn = (k * column) % size;
        to[2 * (k * size + row)] += re * cos[turn] - im * sin[turn];
        to[2 * (k * size + row) + 1] += re * sin[turn] + im * cos[turn];
      }
    }
    return to;
  };
  return pass(pass(values));
}

/** A head phantom and all of its frequencies, of which a mask then keeps a few. */
export function scan(size: number) {
  const phantom = sheppLogan(size);
  const complex = new Float64Array(2 * size * size).map((_, i) => (i % 2 ? 0 : phantom.data[i / 2]));
  return { phantom, kspace: { data: dft(complex, size, -1), shape: phantom.shape, complex: true } };
}

/** The image that comes of taking every frequency outside the mask to be 0. */
export function zeroFilled({ data, shape }: { data: Float64Array; shape: number[] }, mask: Float64Array) {
  const sampled = data.map((value, i) => value * mask[i >> 1]);
  return { data: dft(sampled, shape[0], 1).filter((_, i) => i % 2 === 0), shape };
}
