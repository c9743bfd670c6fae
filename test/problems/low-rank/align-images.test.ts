import { expect } from 'chai';
import { relativeError } from '../../../bench/reproduce/instances.js';
import { alignImages, InputError } from '../../../index.js';
import { misalignedViews, waves } from '../../../bench/reproduce/alignment-instance.js';
import { times } from './support.js';

describe('alignImages', () => {
  const views = (turn) => misalignedViews(waves, { count: 10, side: 30, turn, shift: 1 });
  const { images, scatter } = views(0.06);

  for (const transform of ['translation', 'rigid', 'similarity', 'affine']) {
    it(`aligns occluded views by ${transform} maps`, () => {
      const own = views(transform === 'translation' ? 0 : 0.06);
      const fit = alignImages({ images: own.images, transform }).solveSync();
      expect(fit).to.deep.include({ status: 'converged', shape: [10, 24, 24], warnings: [] });
      expect(own.scatter(fit)).to.be.below(0.1);
      expect(
        relativeError(
          fit.lowRank.map((value, i) => value + fit.sparse[i]),
          fit.x,
        ),
      ).to.be.below(0.02);
    });
  }

  it('aligns them without convexity too', () => {
    const fit = alignImages({ images, transform: 'rigid', nonconvex: true }).solveSync();
    expect(fit.status).to.equal('converged');
    expect(scatter(fit)).to.be.below(0.1);
  });

  it('finds the same maps in any units', () => {
    const [first, second] = [1, 2 ** -40].map((unit) =>
      alignImages({ images: times(unit, images), maxRounds: 2 }).solveSync(),
    );
    expect(second.transforms).to.deep.equal(first.transforms);
  });

  it('says so when the rounds run out, and returns the windows as they stand', () => {
    const fit = alignImages({ images, window: [4, 6], transform: 'translation', maxRounds: 1 }).solveSync();
    expect(fit.status).to.equal('max-iterations');
    expect([...fit.transforms.subarray(0, 6)]).to.deep.equal([1, 0, 12, 0, 1, 13]);
    expect(fit.x[0]).to.be.closeTo(images.data[13 * 30 + 12], 1e-12);
  });

  for (const [data, message] of [
    [{ images: { ...images, shape: [300, 30] } }, /count × height × width/],
    [{ images, window: [31, 8] }, /window is 31 × 8, but the images are only 30 × 30/],
    [
      { images: { ...images, data: images.data.slice().fill(7, 900, 1800) } },
      /images\[1\] has too little detail/,
    ],
    [{ images: times(0, images) }, /images\[0\] has too little detail/],
  ])
    it(`refuses input with ${message}`, () =>
      void expect(() => alignImages(data).solveSync()).to.throw(InputError, message));
});
