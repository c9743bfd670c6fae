import { expect } from 'chai';
import {
  deblur,
  impulseDenoise,
  inpaint,
  InputError,
  psnr,
  sheppLogan,
  ssim,
  superResolve,
  toImageData,
  tvDenoise,
} from '../../../index.js';
import { randomImage } from './support.js';

describe('ImageData', () => {
  const data = Uint8ClampedArray.from(randomImage([3, 2, 4]).data, (value) => 255 * value);
  const image = { data, width: 2, height: 3 };

  it('comes back as it went in, alpha included, when nothing is to be done', () => {
    const mask = [
      [1, 1],
      [1, 1],
      [1, 1],
    ];
    for (const pipeline of [
      tvDenoise({ image, lambda: 0 }),
      deblur({ image, kernel: [[1]], lambda: 0 }),
      inpaint({ image, mask, lambda: 0 }),
    ])
      expect(pipeline.solveSync()).to.deep.include({
        imageData: image,
        shape: [3, 2, 3],
        channels: true,
        status: 'converged',
      });
    expect(impulseDenoise({ image }).solveSync().imageData).to.include({ width: 2, height: 3 });
  });

  it('is read to values from 0 to 1', () => {
    const array = {
      data: [...data.filter((_, i) => i % 4 < 3)].map((value) => value / 255),
      shape: [3, 2, 3],
      channels: true,
    };
    const [fromCanvas, fromArray] = [image, array].map((given) =>
      tvDenoise({ image: given, lambda: 0.1 }).solveSync(),
    );
    expect(fromCanvas.x).to.deep.equal(fromArray.x);
    expect(fromArray).not.to.have.property('imageData');
  });

  it('has its alpha enlarged with it', () => {
    const { imageData } = superResolve({ image, factor: 2, lambda: 0.01 }).solveSync();
    const alphaAt = ({ data, width }, row, column) => data[4 * (row * width + column) + 3];
    expect(imageData).to.include({ width: 4, height: 6 });
    for (let i = 0; i < 24; i++)
      expect(alphaAt(imageData, i >> 2, i % 4)).to.equal(alphaAt(image, i >> 3, (i % 4) >> 1));
  });

  it('is made from a grey image, clipped, with the global class where there is one', () => {
    expect([...toImageData([[-1, 0.2, 2]]).data]).to.deep.equal([
      0, 0, 0, 255, 51, 51, 51, 255, 255, 255, 255, 255,
    ]);
    expect(() => toImageData([1, 2])).to.throw(InputError, 'height × width');
    globalThis.ImageData = class {
      constructor(_data, width, height) {
        this.size = [width, height];
      }
    };
    try {
      expect(toImageData([[0, 1]]).size).to.deep.equal([2, 1]);
    } finally {
      delete globalThis.ImageData;
    }
  });
});

describe('psnr and ssim', () => {
  const a = Array.from({ length: 14 * 17 * 3 }, (_, i) => ((i * i) % 101) / 100);
  const b = a.map((value, i) => 0.8 * value + (i % 7) / 30);

  it('psnr follows its definition', () => {
    expect(psnr([0.1, 0.9], [0, 1])).to.be.closeTo(20, 1e-12);
    expect(psnr([25.5], [0], { peak: 255 })).to.be.closeTo(20, 1e-12);
    expect(psnr(a, a)).to.equal(Infinity);
  });

  it("ssim agrees with scikit-image's, with Gaussian weights and the population covariance", () => {
    expect(ssim(a, { data: b, shape: [14, 17, 3], channels: true })).to.be.closeTo(0.9388617768118909, 1e-12);
    expect(ssim({ data: a, shape: [14, 51] }, b)).to.be.closeTo(0.9404442215646646, 1e-12);
    expect(ssim([[0.2, 0.4]], [[0.2, 0.4]])).to.be.closeTo(1, 1e-12);
  });

  it('refuse images that do not match', () => {
    expect(() => psnr([[1, 2]], [[1], [2]])).to.throw(InputError, /1 × 2.*2 × 1/);
    expect(() => ssim(a, b, { peak: 0 })).to.throw(InputError, 'peak');
  });
});

describe('sheppLogan', () => {
  it('has the mass of its ellipses, with the large spot above the centre', () => {
    const { data } = sheppLogan(200);
    expect(data.reduce((sum, value) => sum + value) * (2 / 199) ** 2).to.be.closeTo(0.4953, 2e-3);
    expect([10, 65, 100, 135].map((row) => data[200 * row + 100])).to.deep.equal([1, 0.3, 0.2, 0.2]);
    expect(() => sheppLogan(0)).to.throw(InputError, 'size is 0');
  });
});
