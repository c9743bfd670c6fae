import { expect } from 'chai';
import { lastValueFrom, toArray } from 'rxjs';
import {
  ctReconstruct,
  deblur,
  inpaint,
  InputError,
  psnr,
  sheppLogan,
  superResolve,
} from '../../../index.js';
import { applied, exactly, expectClose, halfSquare, randomImage, variationOf, withNoise } from './support.js';

const truth = sheppLogan(16);
const lambda = 0.003;
const binomial = [1, 2, 1].map((row) => [1, 2, 1].map((column) => (row * column) / 16));
const lopsided = [
  [0.5, 0.3],
  [0, 0.2],
];
const mask = { shape: [16, 16], data: randomImage([16, 16]).data.map((value) => Number(value < 0.7)) };
const blur = (kernel, edges = 'reflect') => ({ use: 'convolution', kernel, edges });
const halve = { use: 'downsample', factor: 2 };

/** Each problem on the measurements of an operator. */
const PROBLEMS = {
  'deblur with a symmetric kernel': [blur(binomial), (image) => [deblur, { image, kernel: binomial }]],
  'deblur with a lopsided kernel': [
    blur(lopsided, 'periodic'),
    (image) => [deblur, { image, kernel: lopsided, edges: 'periodic' }],
  ],
  inpaint: [
    { use: 'diagonal', values: mask },
    (image) => [inpaint, { image: applied({ use: 'diagonal', values: mask }, image), mask }],
  ],
  superResolve: [
    { use: 'compose', operators: [halve, blur(binomial)] },
    (image) => [superResolve, { image, factor: 2, kernel: binomial }],
  ],
  'ctReconstruct with a parallel beam': [
    { use: 'radon', angles: [0, 1, 2, 2.5] },
    (sinogram) => [ctReconstruct, { sinogram, shape: [16, 16], angles: [0, 1, 2, 2.5], lambda: 0.1 }],
  ],
  'ctReconstruct with a fan': [
    { use: 'radon', angles: 7, geometry: 'fan' },
    (sinogram) => [ctReconstruct, { sinogram, shape: [16, 16], geometry: 'fan', lambda: 0.1 }],
  ],
};

describe('the inverse problems of imaging', () => {
  for (const [name, [operator, pose]] of Object.entries(PROBLEMS)) {
    it(`${name} converges to within its tolerance of the optimum of its formula`, () => {
      const [problem, given] = pose(withNoise(applied(operator, truth), 0.01));
      const data = { lambda, ...given };
      const { x, shape, status, objective } = problem(data).solveSync();
      const misfit = halfSquare(
        applied(operator, { data: x, shape }).data,
        (data.image ?? data.sinogram).data,
      );
      expect([status, shape]).to.deep.equal(['converged', [16, 16]]);
      expect(objective).to.be.closeTo(misfit + data.lambda * variationOf(x, truth), 1e-12);
      const best = problem(data, {
        algorithm: 'chambolle-pock',
        tolerance: 1e-7,
        maxIterations: 5000,
      }).solveSync();
      expect(objective).to.be.closeTo(best.objective, 1e-4 * objective);
    });
  }

  it('deblurs with a kernel larger than the image', () => {
    const kernel = Array.from({ length: 7 }, (_, i) =>
      Array.from({ length: 7 }, (_, j) => (i === 3 && j === 3 ? 0.6 : 0.4 / 48)),
    );
    const small = randomImage([2, 3]);
    for (const edges of ['reflect', 'periodic', 'zero']) {
      const { x } = deblur({
        image: applied(blur(kernel, edges), small),
        kernel,
        edges,
        lambda: 1e-7,
      }).solveSync();
      expectClose(x, small.data, 1e-3);
    }
  });

  it('plugs in an asynchronous denoiser, whose step carries λ', async () => {
    const data = { image: applied(blur(binomial), truth), kernel: binomial, lambda: 0.01 };
    const denoise = async (x, { step }) =>
      x.map((value) => Math.sign(value) * Math.max(Math.abs(value) - step, 0));
    const options = { algorithm: { use: 'forward-backward', step: 'fixed' }, ...exactly(30) };
    const plugged = deblur({ ...data, regularizer: { use: 'denoiser', denoise } }, exactly(30));
    expectClose(
      (await plugged.solve()).x,
      deblur({ ...data, regularizer: 'l1' }, options).solveSync().x,
      1e-12,
    );
  });

  it('inpaints with a true gap, whatever the holes hold, and with one mask for all colours', async () => {
    const image = randomImage([5, 6, 3], { channels: true });
    const holes = { shape: [5, 6], data: mask.data.subarray(0, 30) };
    const best = inpaint({ image, mask: holes, lambda: 0.05 }, { tolerance: 1e-7 }).solveSync();
    const spoilt = {
      ...image,
      data: image.data.map((value, i) => (holes.data[Math.floor(i / 3)] ? value : 1e9)),
    };
    const events = await lastValueFrom(inpaint({ image: spoilt, mask: holes, lambda: 0.05 }).pipe(toArray()));
    for (const { objective, gap } of events) expect(gap + 1e-12).to.be.at.least(objective - best.objective);
    expect(events.at(-1).objective).to.be.closeTo(best.objective, 1e-4 * best.objective);
  });

  it('reconstructs the phantom without negative values, also under another penalty', () => {
    const data = { sinogram: applied({ use: 'radon', angles: 16 }, truth), shape: [16, 16], lambda: 0.01 };
    const last = ctReconstruct(data).solveSync();
    expect(Math.min(...last.x)).to.be.at.least(0);
    expect(psnr(last, truth)).to.be.above(35);
    expect(Math.min(...ctReconstruct({ ...data, regularizer: 'squared-l2' }).solveSync().x)).to.be.above(
      -1e-3,
    );
  });

  it('names what is wrong with the input', () => {
    const refuses = (problem, data, message) =>
      expect(() => problem({ lambda, ...data }).solveSync()).to.throw(InputError, message);
    refuses(inpaint, { image: truth, mask: { ...mask, shape: [8, 32] } }, /mask has shape 8 × 32.*16 × 16/);
    refuses(inpaint, { image: [1, 2], mask: [0, 0] }, 'no pixel is known');
    refuses(inpaint, { image: [1, 2], mask: [0, 0.5] }, 'entry 1 is 0.5');
    refuses(inpaint, { image: [1, NaN], mask: [1, 1] }, 'image[1] is NaN');
    refuses(deblur, { image: truth, kernel: [1, 1] }, 'needs one with 2 axes');
    refuses(deblur, { image: [], kernel: [1] }, 'image is empty');
    refuses(superResolve, { image: truth, factor: 1.5 }, 'factor');
    refuses(ctReconstruct, { sinogram: truth, shape: [4, 4], angles: [0, 1] }, /2 angles.*16 rows/);
    refuses(ctReconstruct, { sinogram: [1, 2], shape: [4, 4] }, 'views × detectors');
    refuses(ctReconstruct, { sinogram: truth, shape: [4] }, '[rows, columns]');
  });
});
