import { expect } from 'chai';
import { evaluate, lasso, prox } from '../../index.js';
import { checkOperator } from '../../testing/index.js';

const shifted = { use: 'translate', fn: 'l1', by: [1, 2] };

describe('values worked out by hand', () => {
  // prettier-ignore
  const cases = [
    ['Huber with knee 1 at step 2', { use: 'huber', knee: 1 }, [0.5, 2, 5], 2, [1 / 6, 2 / 3, 3]],
    ['ℓ0 at step 0.5', 'l0', [0.8, 1.2], 0.5, [0, 1.2]],
    ['a translated ℓ1', shifted, [3, 2], 1, [2, 2]],
    ['ℓ1 on 3 + 4i', 'l1', { data: [3, 4], shape: [1], complex: true }, 1, [2.4, 3.2]],
    ['TV on a constant image', 'tv', [[3, 3, 3], [3, 3, 3]], 7, [3, 3, 3, 3, 3, 3]],
    ['the nuclear norm on a matrix of rank one', 'nuclear', [[1, 2], [2, 4]], 1, [0.8, 1.6, 1.6, 3.2]],
  ];
  for (const [what, spec, v, step, expected] of cases) {
    it(`are the prox of ${what}`, () => {
      const found = prox(spec, v, step);
      expected.forEach((value, i) => expect(found[i]).to.be.closeTo(value, 1e-12));
    });
  }

  it('are the value of a translated ℓ1', () => {
    expect([evaluate(shifted, [1, 2]), evaluate(shifted, [0, 0])]).to.deep.equal([0, 3]);
  });
});

describe('narrow number types', () => {
  for (const Type of [Float32Array, Uint8ClampedArray]) {
    it(`${Type.name} gives the answer of its float64 copy`, () => {
      const narrow = [Type.of(200.1, 3, 17, 255, 0.3, 90), Type.of(250, 7.7, 101)];
      const [found, expected] = [narrow, narrow.map((values) => Float64Array.from(values))].map(
        ([data, b]) => [
          lasso({ A: { data, shape: [3, 2] }, b, lambda: 30 }).solveSync().x,
          prox({ use: 'l1', weight: 0.3 }, data),
        ],
      );
      expect(found).to.deep.equal(expected);
    });
  }
});

describe('the operators on images', () => {
  const kernel = [
    [1, -2, 0.5],
    [3, 0.25, -1],
  ];
  const edged = ['periodic', 'zero', 'reflect'].map((edges) => ({ use: 'convolution', kernel, edges }));
  for (const spec of ['fft', 'dct', 'wavelet', 'gradient', 'laplacian', ...edged]) {
    it(`${spec.use ? `a convolution with ${spec.edges} edges` : spec} conforms at odd, even, prime and 1 × n sizes`, () => {
      // prettier-ignore
      for (const shape of [[1, 9], [9, 1], [4, 6], [5, 7], [2, 13]]) checkOperator(spec, { shape });
    });
  }
});
