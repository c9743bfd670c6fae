import { expect } from 'chai';
import { InputError } from '../../../core/errors.js';
import { convolution } from '../../../operators/transforms/index.js';
import {
  count,
  directTransform,
  expectClose,
  indicesOf,
  noise,
  realPart,
  toComplex,
} from '../../kernels/transforms/references.js';
import { BACKENDS, building, withOperator } from './harness.js';

const INSIDE = {
  periodic: (i, n) => ((i % n) + n) % n,
  zero: (i, n) => (i < 0 || i >= n ? NaN : i),
  reflect: (i, n) => (i < 0 ? INSIDE.reflect(-1 - i, n) : i >= n ? INSIDE.reflect(2 * n - 1 - i, n) : i),
};

function directConvolution(x, { shape, complex }, kernel, edges) {
  const z = complex ? x : toComplex(x);
  const weights = kernel.complex ? kernel.data : toComplex(kernel.data);
  const taps = Array.from({ length: count(kernel.shape) }, (_, j) => indicesOf(j, kernel.shape));
  const out = new Float64Array(z.length);
  for (let i = 0; i < count(shape); i++) {
    const point = indicesOf(i, shape);
    taps.forEach((tap, j) => {
      const shift = (axis) => (axis < tap.length ? Math.floor(kernel.shape[axis] / 2) - tap[axis] : 0);
      const from = shape.reduce((flat, n, axis) => flat * n + INSIDE[edges](point[axis] + shift(axis), n), 0);
      if (Number.isNaN(from)) return;
      out[2 * i] += weights[2 * j] * z[2 * from] - weights[2 * j + 1] * z[2 * from + 1];
      out[2 * i + 1] += weights[2 * j] * z[2 * from + 1] + weights[2 * j + 1] * z[2 * from];
    });
  }
  return complex ? out : realPart(out);
}

const random = (...shape) => ({ shape, data: noise(count(shape), 9) });
const sampled = (shape, weight) => ({
  shape,
  data: Array.from({ length: count(shape) }, (_, i) =>
    weight(indicesOf(i, shape).map((j, axis) => j - (shape[axis] >> 1))),
  ),
});
const gaussian = (...shape) => sampled(shape, (offsets) => Math.exp(-(Math.hypot(...offsets) ** 2) / 7));
const cone = (...shape) => sampled(shape, (offsets) => 1 / (1 + Math.hypot(...offsets)));
const complexKernel = { shape: [2, 3], data: noise(12, 4), complex: true };

/** The input's shape, a kernel, and the method that suits it. */
const CASES = [
  [[1], random(1), 'direct'],
  [[1], random(4), 'direct'],
  [[2], random(2), 'direct'],
  [[3], random(11), 'direct'],
  [[97], random(6), 'direct'],
  [[12], random(100), 'fft'],
  [[97], random(84), 'fft'],
  [[97], random(150), 'fft'],
  [[1, 9], random(3, 2), 'direct'],
  [[9, 1], random(2, 3), 'direct'],
  [[7, 16], random(4, 5), 'direct'],
  [[5, 6], random(1, 3), 'direct'],
  [[5, 6], sampled([3, 3], () => 0), 'direct'],
  [[6, 7], gaussian(12, 9), 'separable'],
  [[3, 4, 5], gaussian(2, 3, 4), 'separable'],
  [[3, 4, 5], random(2, 3, 2), 'direct'],
  [[13, 8], random(9, 10), 'fft'],
  [[1, 5], random(10, 11), 'fft'],
  [[3, 2, 4], random(5, 5, 4), 'fft'],
];

const spacesOf = (shape) => [{ shape }, { shape, complex: true }, { shape: [...shape, 3], channels: true }];

describe('convolution', () => {
  it('spreads an impulse into the kernel, centred at half its length', () => {
    withOperator(convolution({ kernel: [1, 2, 3, 4], edges: 'zero' }), { shape: [6] }, 'simd', ({ apply }) =>
      expect([...apply([0, 0, 0, 1, 0, 0])]).to.eql([0, 1, 2, 3, 4, 0]),
    );
  });

  for (const backend of BACKENDS) {
    for (const edges of Object.keys(INSIDE)) {
      it(`matches the direct sum with ${edges} edges (${backend})`, () => {
        const cases = CASES.flatMap(([shape, ...rest]) => spacesOf(shape).map((space) => [space, ...rest]));
        cases.push([{ shape: [4, 7, 2], complex: true, channels: true }, complexKernel, 'fft']);
        for (const [space, kernel, method] of cases) {
          withOperator(convolution({ kernel, edges }), space, backend, ({ x, image, notes, what }) => {
            expectClose(image, directConvolution(x, space, kernel, edges), what);
            expect(notes.method, what).to.equal(method);
          });
        }
      });
    }
  }

  it('gives the eigenvalues of its normal operator, and its norm', () => {
    const cases = [
      ['periodic', 'fourier', random(2, 3)],
      ['periodic', 'fourier', random(10, 11)],
      ['periodic', 'fourier', complexKernel],
      ['reflect', 'cosine', gaussian(3, 5)],
      ['reflect', 'cosine', cone(11, 17)],
      ['reflect', 'cosine', { shape: [1, 4], data: [0, 1, -3, 1] }],
    ];
    for (const [edges, basis, kernel] of cases) {
      for (const space of spacesOf([6, 7]).filter(({ complex }) => complex || !kernel.complex)) {
        withOperator(
          convolution({ kernel, edges }),
          space,
          'simd',
          ({ x, image, adjoint, properties, what }) => {
            const transformed = (values) =>
              directTransform(basis, space.complex ? values : toComplex(values), space);
            const eigenvalues = properties.normal.eigenvalues();
            expect(properties.normal.basis).to.equal(basis);
            expectClose(
              transformed(adjoint(image)),
              transformed(x).map((value, i) => value * eigenvalues[i >> 1]),
              what,
            );
            expectClose([properties.norm ** 2], [Math.max(...eigenvalues)], what);
          },
        );
      }
    }
  });

  it('claims no cosine basis for a kernel that is not symmetric along each axis', () => {
    for (const kernel of [
      [[1, 1]],
      [
        [2, 0, 1],
        [0, 1, 0],
        [1, 0, 2],
      ],
    ]) {
      withOperator(convolution({ kernel, edges: 'reflect' }), { shape: [4, 5] }, 'simd', ({ properties }) =>
        expect(properties).to.eql({}),
      );
    }
  });

  it('bounds its norm with zero edges only where the bound is close', () => {
    const norm = (kernel, length) =>
      withOperator(
        convolution({ kernel, edges: 'zero' }),
        { shape: [length] },
        'simd',
        ({ properties }) => properties.norm,
      );
    expect([norm([1, 2, 1], 40), norm([1, 2, 1], 3), norm([1, 1, -1], 40)]).to.eql([4, undefined, undefined]);
  });

  it('refuses a kernel that does not suit the input', () => {
    expect(building(convolution({ kernel: [1, 2] }), { shape: [4, 5] })).to.throw(
      InputError,
      /kernel is 2.*4 × 5.*2 axes/,
    );
    expect(building(convolution({ kernel: complexKernel }), { shape: [4, 5] })).to.throw(
      InputError,
      /kernel is complex/,
    );
    expect(building(convolution({ kernel: [1, NaN] }), { shape: [4] })).to.throw(InputError, /NaN/);
    expect(building(convolution({ kernel: [] }), { shape: [4] })).to.throw(InputError, /kernel/);
  });
});
