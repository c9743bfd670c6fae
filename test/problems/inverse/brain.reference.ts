import { expect } from 'chai';
import { mriReconstruct } from '../../../index.js';
import { readReference } from '../../support/optima.js';

describe('mriReconstruct on the 8-coil brain scan', () => {
  it('puts the head in the middle, and clears the aliasing from around it', async () => {
    const kspace = (await readReference('brain_kspace.npy')).array;
    const { x, shape } = mriReconstruct(
      { kspace, centred: true, lambda: 1.6e-3 },
      { maxIterations: 60 },
    ).solveSync();
    expect(shape).to.deep.equal([230, 180]);
    const brightness = (top, left) => {
      let sum = 0;
      for (let row = top; row < top + 20; row++)
        for (let i = 2 * (180 * row + left); i < 2 * (180 * row + left + 10); i += 2)
          sum += Math.hypot(x[i], x[i + 1]);
      return sum;
    };
    for (const [top, left] of [
      [0, 0],
      [105, 0],
      [105, 170],
      [210, 80],
    ])
      expect(brightness(top, left)).to.be.below(0.1 * brightness(100, 55));
  });
});
