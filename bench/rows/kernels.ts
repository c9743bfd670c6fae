// Single kernels beside NumPy and SciPy; an "iteration" is one call.
import { seededRandom, spaceOf, type Context } from 'proxflow';
import { TRANSFORMS } from 'proxflow/operators';
import { DECOMPOSITIONS } from 'proxflow/plugins';
import { withKernels } from '../kernels.js';
import type { Row } from '../row.js';

/** Sets up a call on the resident input `a`; `out` then holds something that both sides can compare. */
type Setup = (a: Float64Array, context: Context) => { call: () => void; out: Float64Array };

function kernelRow(
  name: string,
  title: string,
  peer: string,
  shape: number[],
  calls: number,
  setup: Setup,
  complex = false,
): Row {
  return {
    name,
    title,
    peer,
    effort: { iterations: [1, 1 + calls] },
    data() {
      const random = seededRandom(4);
      return {
        a: {
          data: Float64Array.from({ length: spaceOf(shape, { complex }).size }, () => random.normal()),
          shape,
          complex,
        },
      };
    },
    prepare: (data) => (count) =>
      withKernels((context) => {
        const { call, out } = setup(context.array(data.a, 'a').data, context);
        for (let k = 0; k < count; k++) call();
        return out.slice();
      }),
  };
}

function transformRow(
  name: string,
  title: string,
  basis: 'fourier' | 'cosine' | 'hadamard',
  shape: number[],
  complex = false,
): Row {
  const setup: Setup = (a, context) => {
    const transform = context.service(TRANSFORMS)(basis, spaceOf(shape, { complex }));
    const out = context.allocate(transform.range.size);
    return { out, call: () => transform.forward(out, a) };
  };
  return kernelRow(name, title, basis === 'hadamard' ? 'NumPy' : 'scipy.fft', shape, 50, setup, complex);
}

const N = 500;

const matrixRow = (
  name: string,
  title: string,
  setup: (a: Float64Array, scratch: Float64Array[], context: Context) => ReturnType<Setup>,
): Row =>
  kernelRow(name, title, 'NumPy', [N, N], 3, (a, context) =>
    setup(
      a,
      [0, 1, 2].map(() => context.allocate(N * N)),
      context,
    ),
  );

export const kernelRows = [
  transformRow('fft', 'Complex FFT, 2¹⁶', 'fourier', [2 ** 16], true),
  transformRow('fft-prime', 'Complex FFT, 10,007', 'fourier', [10_007], true),
  transformRow('fft-2d', 'FFT of a real 512²', 'fourier', [512, 512]),
  transformRow('dct', 'DCT, 2¹⁸', 'cosine', [2 ** 18]),
  transformRow('hadamard', 'Walsh-Hadamard, 2¹⁸', 'hadamard', [2 ** 18]),
  matrixRow('product', 'Matrix product, 500³', (a, [out], { service }) => ({
    out,
    call: () => service(DECOMPOSITIONS).multiply(out, a, a, { rows: N, columns: N, inner: N }),
  })),
  matrixRow('qr', 'QR, 500²', (a, [q, r], { service }) => ({
    out: r,
    call: () => service(DECOMPOSITIONS).qr(q, r, a, N, N),
  })),
  matrixRow('eigen', 'Symmetric eigenvectors, 500²', (a, [values, vectors, symmetric], { service }) => {
    symmetric.forEach((_, k) => (symmetric[k] = a[k] + a[(k % N) * N + Math.floor(k / N)]));
    return {
      out: values.subarray(0, N),
      call: () => service(DECOMPOSITIONS).eigen(values, vectors, symmetric, N),
    };
  }),
  matrixRow('svd', 'SVD, 500²', (a, [values, left, right], { service }) => ({
    out: values.subarray(0, N),
    call: () => service(DECOMPOSITIONS).svd(values, { left, right }, a, N, N),
  })),
];
