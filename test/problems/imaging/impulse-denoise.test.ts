import { expect } from 'chai';
import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { lastValueFrom, toArray } from 'rxjs';
import { impulseDenoise, InputError, minimize, psnr } from '../../../index.js';
import { exactly, expectClose, randomImage, randomOf, withImpulses, withNoise } from './support.js';

describe('impulseDenoise', () => {
  const stripes = {
    shape: [24, 25],
    data: Float64Array.from(
      { length: 600 },
      (_, i) => 0.5 + 0.3 * Math.sin((i % 25) + Math.floor(i / 25) / 2),
    ),
  };
  const image = withImpulses(withNoise(stripes, 0.04));

  it('finds the rank of one stack with half of its entries lost, lowering the objective at every step', async () => {
    const random = randomOf(1);
    const factor = (rows, columns) =>
      Matrix.zeros(rows, columns).apply(function (i, j) {
        this.set(i, j, random.normal());
      });
    const clean = factor(36, 2).mmul(factor(2, 60)).mul(30).add(128).to1DArray();
    const mask = clean.map(() => Number(random.uniform() < 0.5));
    const noisy = clean.map((value) => value + 10 * random.normal());
    const mean =
      noisy.reduce((sum, value, i) => sum + mask[i] * value, 0) / mask.reduce((sum, known) => sum + known);
    const start = noisy.map((value, i) => (mask[i] ? value : mean));
    const problem = {
      shape: [36, 60],
      smooth: { use: 'impulse-loss', b: start, mask, eta: 100 },
      regularizer: { use: 'spectral', fn: { use: 'log-sum', epsilon: 1e-2, weight: 1e4 } },
    };
    const algorithm = { use: 'forward-backward', step: { use: 'fixed', step: 1 / 2.02 } };
    const events = await lastValueFrom(
      minimize(problem, { algorithm, start, ...exactly(200) }).pipe(toArray()),
    );
    events
      .slice(1)
      .forEach(({ objective }, k) => expect(objective).to.be.at.most(events[k].objective * (1 + 1e-9)));
    const { x } = events.at(-1);
    const values = new SingularValueDecomposition(Matrix.from1DArray(36, 60, x), { autoTranspose: true })
      .diagonal;
    expect(values.filter((value) => value > 1e-6 * values[0]).length).to.equal(3);
    expect(psnr(x, clean, { peak: 255 })).to.be.above(psnr(start, clean, { peak: 255 }) + 10);
  });

  it('restores a texture far better than the median fill that it starts from', () => {
    const last = impulseDenoise({ image }).solveSync();
    expect(last).to.deep.include({ status: 'converged', shape: [24, 25] });
    expect(psnr(last, stripes)).to.be.above(
      psnr(impulseDenoise({ image, lambda: 0 }).solveSync(), stripes) + 5,
    );
  });

  it('does not depend on the units of the image', () => {
    const solve = (unit) =>
      impulseDenoise({
        image: { ...image, data: image.data.map((value) => value * unit) },
        stackSize: 20,
      }).solveSync().x;
    expectClose(
      solve(256).map((value) => value / 256),
      solve(1),
      1e-6,
    );
  });

  it('changes only the impulses at λ = 0, at any size and in every colour', () => {
    for (const shape of [
      [1, 9],
      [3, 2],
      [11, 13, 3],
    ]) {
      const given = randomImage(shape, { channels: shape.length === 3 });
      given.data.fill(-1, 1, 2).fill(2, 4, 5);
      const { x } = impulseDenoise({ image: given, lambda: 0, stackSize: 3 }).solveSync();
      x.forEach((value, i) =>
        i === 1 || i === 4
          ? expect(value).to.be.within(0, 1)
          : expect(value).to.be.closeTo(given.data[i], 1e-12),
      );
    }
  });

  it('keeps a black image black', () => {
    const { x, status } = impulseDenoise({
      image: [
        [0, 0],
        [0, 0],
      ],
    }).solveSync();
    expect([status, ...x]).to.deep.equal(['converged', 0, 0, 0, 0]);
  });

  it('refuses a volume and a start', () => {
    expect(() => impulseDenoise({ image: randomImage([3, 3, 3]) }).solveSync()).to.throw(
      InputError,
      'two axes',
    );
    expect(() => impulseDenoise({ image }, { start: image }).solveSync()).to.throw(InputError, 'no start');
  });
});
