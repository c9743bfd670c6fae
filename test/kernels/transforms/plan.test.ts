import { expect } from 'chai';
import { fastLength } from '../../../kernels/transforms/block-fft.js';
import { planTransform } from '../../../kernels/transforms/plan.js';
import { Workspace } from '../../../kernels/workspace.js';
import { count, directTransform, expectClose, noise, realPart, toComplex } from './references.js';

const grey = (shapes) => shapes.map((shape) => ({ shape, channels: false }));
const colour = (shapes) => shapes.map((shape) => ({ shape, channels: true }));
const ANY_SIZES = [
  ...grey([1, 2, 3, 4, 5, 6, 7, 8, 12, 14, 25, 30, 64, 90, 97].map((length) => [length])),
  ...grey([
    [1, 1],
    [1, 9],
    [10, 1],
    [2, 2],
    [5, 7],
    [6, 9],
    [9, 6],
    [64, 35],
    [3, 4, 5],
    [4, 1, 14],
    [2, 3, 2, 9],
  ]),
  ...colour([[3], [7, 2], [6, 5, 3], [1, 4, 3]]),
];
const LAYOUTS = {
  fourier: ANY_SIZES,
  cosine: ANY_SIZES,
  hadamard: [
    ...grey([[1], [2], [4], [8], [64], [1, 8], [4, 2, 8], [64, 128]]),
    ...colour([[3], [2, 3], [32, 32, 3]]),
  ],
};

for (const backend of ['simd', 'plain'] as const) {
  describe(`transform plans (${backend})`, () => {
    let workspace;
    beforeEach(() => (workspace = Workspace.open(backend)));
    afterEach(() => workspace.release());

    /** A copy that is not aligned to a vector. */
    function resident(values) {
      const array = workspace.allocate(values.length + 1).subarray(1);
      array.set(values);
      return array;
    }

    function checkPlan(basis, layout, place) {
      const what = JSON.stringify(layout);
      const { forward, inverse, filter } = planTransform(workspace, basis, layout);
      const entries = count(layout.shape);
      const complexRange = layout.complex || basis === 'fourier';
      const direct = (x, fromComplex, wantComplex, back) => {
        const z = directTransform(basis, fromComplex ? x : toComplex(x), layout, back);
        return wantComplex ? z : realPart(z);
      };
      const x = noise(layout.complex ? 2 * entries : entries, 1);
      const y = noise(complexRange ? 2 * entries : entries, 2);
      const gains = place(noise(entries, 3));
      const coefficients = direct(x, layout.complex, complexRange, false);
      const weighed = coefficients.map((value, i) => value * gains[complexRange ? i >> 1 : i]);
      for (const [call, values, expected] of [
        [forward, x, coefficients],
        [inverse, y, direct(y, complexRange, layout.complex, true)],
        [filter, x, direct(weighed, complexRange, layout.complex, true)],
      ]) {
        const input = place(values);
        const out = place(expected.map(() => NaN));
        call(out, input, gains);
        expectClose(out, expected, `${call.name} ${what}`);
        expectClose(input, values, `input of ${call.name} ${what}`, Number.MIN_VALUE);
        if (input.length !== out.length) continue;
        call(input, input, gains);
        expectClose(input, out, `${call.name} in place ${what}`, Number.MIN_VALUE);
      }
    }

    for (const [basis, layouts] of Object.entries(LAYOUTS)) {
      for (const complex of [false, true]) {
        it(`match the direct ${basis} sums on ${complex ? 'complex' : 'real'} data`, () => {
          for (const layout of layouts) checkPlan(basis, { ...layout, complex }, resident);
        });
      }

      it(`take ${basis} transforms of arrays outside the workspace`, () => {
        for (const complex of [false, true]) {
          checkPlan(basis, { shape: [8, 4, 3], channels: true, complex }, (values) => values.slice());
        }
      });

      it(`return from the ${basis} basis at length 8192 with an error below 1e-15`, () => {
        const plan = planTransform(workspace, basis, { shape: [8192], complex: false, channels: false });
        const x = resident(noise(8192));
        const out = workspace.allocate(8192);
        plan.filter(out, x, workspace.allocate(8192).fill(1));
        expectClose(out, x, basis, 1e-15);
      });
    }

    it('find the frequency of a tone of long prime length', () => {
      const length = 10_007;
      const tone = resident(
        Float64Array.from({ length: 2 * length }, (_, i) =>
          (i % 2 ? Math.sin : Math.cos)((2 * Math.PI * (((i >> 1) * 4321) % length)) / length),
        ),
      );
      planTransform(workspace, 'fourier', { shape: [length], complex: true, channels: false }).forward(
        tone,
        tone,
      );
      expectClose(
        tone,
        tone.map((_, i) => (i === 2 * 4321 ? Math.sqrt(length) : 0)),
        'tone',
        3e-15,
      );
    });

    it('refuse a Walsh-Hadamard length that is not a power of two', () => {
      const layout = { shape: [4, 12], complex: false, channels: false };
      expect(() => planTransform(workspace, 'hadamard', layout)).to.throw(RangeError, /has 12; pad it to 16/);
    });
  });
}

describe('fastLength', () => {
  it('gives the next length with no prime factor above 5', () => {
    expect([1, 2, 7, 11, 13, 97, 125, 257, 1025].map(fastLength)).to.eql([
      1, 2, 8, 12, 15, 100, 125, 270, 1080,
    ]);
  });
});
