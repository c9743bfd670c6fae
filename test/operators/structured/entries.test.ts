import { expect } from 'chai';
import { Matrix } from 'ml-matrix';
import { diagonal, downsample, identity, pad, select } from '../../../operators/structured/index.js';
import {
  checked,
  complexArray,
  expectClose,
  expectRefusal,
  interleaved,
  kron,
  productOf,
  randomMatrix,
} from './dense-checks.js';

const counting = (count) => Array.from({ length: count }, (_, i) => i + 1);

/** The result for the input 1, 2, 3, … */
function onCounting(spec, shape, flags) {
  const operator = checked(spec, shape, flags);
  return productOf(operator, counting(operator.domain.size));
}

describe('identity', () => {
  it('scales, and declares all that follows', () => {
    expectClose(onCounting(identity({ scale: -2 }), [3]), [-2, -4, -6]);
    const { properties } = checked(identity({ scale: -2 }), [3]);
    expect(properties).to.deep.equal({ identity: -2, norm: 2, orthogonalColumns: 4, orthogonalRows: 4 });
  });

  it('declares no constant to divide by when it is zero', () => {
    expect(checked(identity({ scale: 0 }), [3]).properties).to.deep.equal({ norm: 0 });
  });
});

describe('diagonal', () => {
  it('has orthogonal columns when its values are phase factors', () => {
    const data = Array.from({ length: 16 }, (_, t) => [Math.cos(t), Math.sin(t)]).flat();
    const values = { data, shape: [16], complex: true };
    expect(checked(diagonal({ values }), [16], { complex: true }).properties.orthogonalColumns).to.equal(1);
  });

  it('multiplies real and complex entries by real and complex values', () => {
    for (const n of [1, 4, 7, 9]) {
      const [re, im] = [1, 2].map((seed) => randomMatrix(1, n, seed));
      const [Re, Im] = [re, im].map((row) => Matrix.diag(row.getRow(0)));
      const values = complexArray(re, im);
      expectClose(checked(diagonal({ values: re })).A, Re);
      expectClose(checked(diagonal({ values: re }), [n], { complex: true }).A, kron(Re, Matrix.eye(2)));
      expectClose(checked(diagonal({ values })).A, interleaved(Re, Im));
      const embedding = kron(Matrix.eye(n), Matrix.columnVector([1, 0]));
      expectClose(checked(diagonal({ values }), [1, n]).A, interleaved(Re, Im).mmul(embedding));
    }
  });

  it('shares a value among the colours of a pixel', () => {
    expectClose(onCounting(diagonal({ values: [10, -1] }), [2, 2], { channels: true }), [10, 20, -3, -4]);
  });

  it('is orthogonal when its values have one modulus', () => {
    expect(checked(diagonal({ values: [2, -2] })).properties).to.include({
      orthogonalColumns: 4,
      orthogonalRows: 4,
    });
    expect(checked(diagonal({ values: [3, 3] })).properties.identity).to.equal(3);
  });

  it('refuses values of another shape, even transposed ones', () => {
    expectRefusal(diagonal({ values: [1, 2] }), [3], /diagonal: values has shape 2, but the input has 3/);
    expectRefusal(diagonal({ values: Matrix.ones(2, 3) }), [3, 2], /2 × 3, but the input has 3 × 2/);
  });
});

describe('select', () => {
  const mask = [
    [true, false],
    [false, true],
  ];

  it('keeps indices in their order, with repeats', () => {
    expectClose(onCounting(select({ indices: [4, 0, 4] }), [5]), [5, 1, 5]);
    expectClose(onCounting(select({ indices: [2, 0] }), [3], { complex: true }), [5, 6, 1, 2]);
    expect(checked(select({ indices: [4, 0, 4] }), [5]).properties).not.to.have.property('orthogonalRows');
    expect(checked(select({ indices: [4, 0] }), [5]).properties.orthogonalRows).to.equal(1);
  });

  it('keeps entries or whole pixels by a mask', () => {
    expectClose(onCounting(select({ mask })), [1, 4]);
    expectClose(onCounting(select({ mask }), [2, 2, 3], { channels: true }), [1, 2, 3, 10, 11, 12]);
    const { range } = checked(select({ mask }), [2, 2, 3], { channels: true });
    expect(range).to.deep.include({ shape: [2, 3], channels: true });
  });

  it('refuses bad indices and masks', () => {
    expectRefusal(select({ indices: [0, 5] }), [5], /select: indices\[1\] is 5.*0 to 4/);
    expectRefusal(select({ indices: [0.5] }), [5], /indices\[0\] is 0.5/);
    expectRefusal(select({ indices: [[0, 1]] }), [2, 2], /flat list/);
    expectRefusal(select({ mask }), [2, 2, 3], /select: mask has shape 2 × 2, but the input has 2 × 2 × 3/);
    expectRefusal(select({ mask: [0, 0] }), [2], /selects nothing/);
    expectRefusal(select({ mask: { data: [1, 0], shape: [1], complex: true } }), [1], /must be real/);
    expectRefusal(select({ mask, indices: [0] }), [2, 2], /either/);
    expectRefusal(select(), [2], /either/);
  });
});

describe('downsample', () => {
  it('takes the mean of each block, and of what is left at the edges', () => {
    expectClose(onCounting(downsample({ factor: 2 }), [2, 4]), [3.5, 5.5]);
    expectClose(onCounting(downsample({ factor: 2 }), [3, 3]), [3, 4.5, 7.5, 9]);
    expectClose(onCounting(downsample({ factor: 3 }), [7]), [2, 5, 7]);
    expectClose(onCounting(downsample({ factor: 9 }), [2, 2], { channels: true }), [2, 3]);
    expectClose(onCounting(downsample({ factor: [1, 2] }), [2, 2]), [1.5, 3.5]);
    expect(checked(downsample({ factor: 2 }), [2, 4]).properties.orthogonalRows).to.equal(0.25);
  });

  it('picks the first entry of each block', () => {
    expectClose(onCounting(downsample({ factor: 2, method: 'pick' }), [3, 4]), [1, 3, 9, 11]);
  });

  it('is the identity at factor 1, and refuses factors that do not suit the axes', () => {
    expect(checked(downsample({ factor: 1 }), [2, 3]).properties.identity).to.equal(1);
    expectRefusal(downsample({ factor: [2, 2] }), [4], /downsample: factor is \[2, 2\].*shape 4/);
    expectRefusal(downsample({ factor: 1.5 }), [4], /factor is 1.5/);
  });
});

describe('pad', () => {
  it('fills by each rule, also further than the axis is long', () => {
    const padded = (edges) => onCounting(pad({ before: 2, after: 4, edges }), [3]);
    expectClose(padded('zero'), [0, 0, 1, 2, 3, 0, 0, 0, 0]);
    expectClose(padded('edge'), [1, 1, 1, 2, 3, 3, 3, 3, 3]);
    expectClose(padded('periodic'), [2, 3, 1, 2, 3, 1, 2, 3, 1]);
    expectClose(padded('reflect'), [2, 1, 1, 2, 3, 3, 2, 1, 1]);
  });

  it('pads an image one axis after the other, and leaves colour alone', () => {
    for (const edges of ['zero', 'reflect']) {
      const [down, across] = [
        checked(pad({ before: 1, edges }), [2]),
        checked(pad({ after: 2, edges }), [5]),
      ];
      const { A } = checked(pad({ before: [1, 0], after: [0, 2], edges }), [2, 5, 2], { channels: true });
      expectClose(A, kron(down.A, across.A, Matrix.eye(2)));
    }
    expect(checked(pad({ after: 1 }), [2, 2]).properties.orthogonalColumns).to.equal(1);
  });
});
