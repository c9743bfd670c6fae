import { expect } from 'chai';
import { distance, relativeError } from '../../../bench/reproduce/instances.js';
import { InputError, mriReconstruct, radialMask } from '../../../index.js';

/** The unitary DFT from its definition; when centred, both origins are in the middle. */
function spectrumOf(image, [height, width], centred) {
  const place = (i) => [
    Math.floor(i / width) - (centred ? height >> 1 : 0),
    (i % width) - (centred ? width >> 1 : 0),
  ];
  const out = new Float64Array(image.length);
  for (let k = 0; k < height * width; k++) {
    const [u, v] = place(k);
    for (let j = 0; j < height * width; j++) {
      const [row, column] = place(j);
      const angle = -2 * Math.PI * ((u * row) / height + (v * column) / width);
      out[2 * k] += image[2 * j] * Math.cos(angle) - image[2 * j + 1] * Math.sin(angle);
      out[2 * k + 1] += image[2 * j] * Math.sin(angle) + image[2 * j + 1] * Math.cos(angle);
    }
  }
  return [...out].map((value) => value / Math.sqrt(height * width));
}

describe('mriReconstruct', () => {
  const shape = [15, 16];
  const pixels = Array.from({ length: 240 }, (_, i) => [i >> 4, i % 16]);
  const box = pixels.map(([row, column]) => (row > 3 && row < 10 && column > 5 && column < 13 ? 2 : 0.5));
  const image = box.flatMap((value) => [0.6 * value, 0.8 * value]);
  const sampled = (row, column) =>
    Number(Math.max(Math.abs(row), Math.abs(column)) <= 3 || Math.sin(row * row + 7 * column) > 0.3);
  const mask = { data: pixels.map(([row, column]) => sampled(row - 7, column - 8)), shape };
  const scan = (images) => ({
    kspace: {
      data: images.flatMap((one) => spectrumOf(one, shape, true)),
      shape: [images.length, ...shape],
      complex: true,
    },
    mask,
    centred: true,
  });
  const single = scan([image]);

  it('recovers a complex image from centred k-space, in any units', () => {
    for (const unit of [1e-9, 1, 1e9]) {
      const data = single.kspace.data.map((value, i) => unit * value * mask.data[i >> 1]);
      const fit = mriReconstruct({ kspace: { data, shape, complex: true }, centred: true }).solveSync();
      expect(fit).to.deep.include({ status: 'converged', shape, complex: true, warnings: [] });
      expect(
        relativeError(
          fit.x.map((value) => value / unit),
          image,
        ),
      ).to.be.below(1e-3);
    }
  });

  it('recovers a real image from k-space that has frequency 0 first', () => {
    const kspace = {
      data: spectrumOf(
        box.flatMap((value) => [value, 0]),
        shape,
        false,
      ),
      shape,
      complex: true,
    };
    const first = {
      data: pixels.map(([row, column]) => sampled(((row + 7) % 15) - 7, ((column + 8) % 16) - 8)),
      shape,
    };
    expect(
      relativeError(mriReconstruct({ kspace, mask: first, real: true, wavelet: 1 }).solveSync().x, box),
    ).to.be.below(1e-3);
  });

  it('gives one image for lambda, for the sigma that it leaves, and through the dual', () => {
    const solve = (extra) =>
      mriReconstruct({ ...single, wavelet: 0.5, ...extra }, { tolerance: 1e-6 }).solveSync();
    const fit = solve({ lambda: 0.1 });
    const seen = (values) => values.map((value, i) => value * mask.data[i >> 1]);
    const sigma = distance(seen(spectrumOf(fit.x, shape, true)), seen(single.kspace.data));
    for (const extra of [{ sigma }, { sigma, form: 'dual' }])
      expect(relativeError(solve(extra).x, fit.x)).to.be.below(1e-3);
    const dual = solve({ lambda: 0.1, form: 'dual' });
    expect(dual).to.deep.include({ status: 'converged', shape, complex: true });
    expect(dual.objective).to.be.closeTo(fit.objective, 1e-4 * fit.objective);
  });

  describe('with two coils', () => {
    const maps = [Math.cos, Math.sin].map((wave) =>
      pixels.map(([, column]) => wave(0.8 + 0.4 * Math.sin((Math.PI * column) / 8))),
    );
    const coils = scan(maps.map((map) => image.map((value, i) => value * map[i >> 1])));

    it('recovers the image from given sensitivities', () => {
      const fit = mriReconstruct({
        ...coils,
        sensitivities: { data: maps.flat(), shape: [2, ...shape] },
      }).solveSync();
      expect(fit.status).to.equal('converged');
      expect(relativeError(fit.x, image)).to.be.below(1e-3);
    });

    it('recovers its magnitude from estimated ones', () => {
      const { x, status } = mriReconstruct({ ...coils, lambda: 0.02 }).solveSync();
      expect(status).to.equal('converged');
      expect(
        relativeError(
          box.map((_, i) => Math.hypot(x[2 * i], x[2 * i + 1])),
          box,
        ),
      ).to.be.below(0.05);
    });

    for (const [change, message] of [
      [{ centred: false }, /Set centred/],
      [{ sensitivities: { data: maps[0], shape } }, /sensitivities is 15 × 16, but kspace has 2 × 15 × 16/],
      [{ mask: [[1]] }, /mask is 1 × 1/],
      [{ mask: { data: box.map(() => 0), shape } }, /nothing was sampled/],
      [{ kspace: [[1, 2]] }, /must be complex/],
      [{ lambda: 1, sigma: 1 }, /not both/],
      [{ tv: 0 }, /tv or wavelet/],
    ])
      it(`refuses input with ${message}`, () =>
        void expect(() => mriReconstruct({ ...coils, ...change }).solveSync()).to.throw(InputError, message));
  });
});

describe('radialMask', () => {
  it('has the known numbers of samples on 17 lines', () => {
    const count = (size) => radialMask({ size, lines: 17 }).data.reduce((sum, value) => sum + value);
    expect([64, 256].map(count)).to.deep.equal([993, 4257]);
  });

  it('crosses in the middle when centred', () => {
    expect([...radialMask({ size: 3, lines: 2, centred: true }).data]).to.deep.equal([
      0, 1, 0, 1, 1, 1, 0, 1, 0,
    ]);
  });
});
