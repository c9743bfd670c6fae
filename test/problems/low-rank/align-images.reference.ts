import { expect } from 'chai';
import { alignImages } from '../../../index.js';
import { imageToArray } from '../../../io/index.js';
import { readReference } from '../../support/optima.js';
import { misalignedViews } from '../../../bench/reproduce/alignment-instance.js';
import { singularValues } from './support.js';

/** The camera picture at 64 × 64, under a Gaussian blur of one pixel. */
async function smoothedPhotograph() {
  const { data } = imageToArray(await readReference('camera.png')).array;
  const small = new Float64Array(64 * 64);
  data.forEach((value, i) => (small[64 * (i >> 12) + ((i & 511) >> 3)] += value));
  const taps = (at) =>
    [-3, -2, -1, 0, 1, 2, 3].map((offset) => {
      const index = Math.round(at) + offset;
      return [Math.min(Math.max(index, 0), 63), Math.exp(-0.5 * (index - at) ** 2)];
    });
  return (x, y) => {
    const across = taps(x);
    let sum = 0;
    for (const [row, down] of taps(y))
      for (const [column, right] of across) sum += down * right * small[64 * row + column];
    return sum;
  };
}

describe('the alignment of Hu, Xie, Cai and Han, in ten steps', () => {
  let images, scatter;
  before(async () => {
    ({ images, scatter } = misalignedViews(await smoothedPhotograph(), {
      count: 20,
      side: 64,
      turn: 0.08,
      shift: 2,
    }));
  });
  const align = (model, algorithm, maxIterations) =>
    alignImages(
      { images, transform: 'rigid', window: [32, 32], maxRounds: 11, precision: 1e-9, ...model },
      { algorithm, maxIterations, tolerance: 1e-7 },
    ).solveSync();
  const distributed = (scale) => ({
    use: 'distributed-douglas-rachford',
    step: 0.55,
    relaxation: 1.5,
    scale,
  });

  it('ends within 0.05 pixels under the convex model, by either method', () => {
    expect(scatter(align({}, distributed(0.1), 150))).to.be.at.most(0.05);
    expect(scatter(align({}, { use: 'inexact-alm', initial: 0.28, balance: 0 }, 60))).to.be.at.most(0.05);
  });

  it('ends within 0.2 pixels, at rank 1, under the smoothed ℓ½ penalty', () => {
    const fit = align(
      { penalty: { use: 'smoothed-half', epsilon: 1e-5 }, lambda: 1024 ** -0.75 },
      distributed(0.01),
      100,
    );
    expect(scatter(fit)).to.be.at.most(0.2);
    // The smoothed penalty shrinks small singular values below its ε, but never to 0.
    expect(singularValues(fit.blocks[0], fit.shape).filter((value) => value > 1e-5)).to.have.length(1);
  });
});
