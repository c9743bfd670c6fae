import { expect } from 'chai';
import { l1BallThreshold } from '../../../plugins/penalties/l1-ball-projection.js';
import { normals, sum } from './harness.js';

describe('l1BallThreshold', () => {
  it('shrinks to the radius on random, tied and sorted magnitudes', () => {
    const draw = normals(1);
    for (const length of [1, 2, 3, 10, 97, 1000]) {
      const random = draw(length, 3).map(Math.abs);
      const ascending = [...random].sort((a, b) => a - b);
      for (const sizes of [
        random,
        random.map(Math.ceil),
        random.map(() => 0.1),
        ascending,
        random.map((_, i) => 1.1 ** -i),
      ]) {
        for (const radius of [0, 1e-20, 1e-3, 0.5, 0.999].map((share) => share * sum(sizes))) {
          const threshold = l1BallThreshold(Float64Array.from(sizes), radius);
          expect(threshold).to.be.at.most(Math.max(...sizes));
          expect(sum(sizes.map((size) => Math.max(size - threshold, 0)))).to.be.closeTo(
            radius,
            1e-13 * sum(sizes),
          );
        }
      }
    }
  });

  it('is 0 inside the ball and NaN for NaN', () => {
    expect(l1BallThreshold(Float64Array.of(1, 2), 3)).to.equal(0);
    expect(l1BallThreshold(Float64Array.of(1, NaN), 3)).to.satisfy(Number.isNaN);
  });
});
