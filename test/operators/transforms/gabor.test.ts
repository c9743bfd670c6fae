import { expect } from 'chai';
import { InputError } from '../../../core/errors.js';
import { gabor } from '../../../operators/transforms/index.js';
import { directTransform, expectClose, toComplex } from '../../kernels/transforms/references.js';
import { BACKENDS, building, withOperator } from './harness.js';

describe('gabor', () => {
  for (const backend of BACKENDS) {
    it(`is the DFT of each sine-windowed frame (${backend})`, () => {
      withOperator(gabor({ window: 8, hop: 2 }), { shape: [24] }, backend, ({ x, image, range }) => {
        expect(range.shape).to.eql([8, 12]);
        // Four sine windows overlap everywhere, and their squares sum to 2.
        const frames = Array.from({ length: 96 }, (_, i) => {
          const j = Math.floor(i / 12);
          return (Math.sin((Math.PI * (j + 0.5)) / 8) * x[(2 * (i % 12) + j + 20) % 24]) / Math.SQRT2;
        });
        expectClose(image, directTransform('fourier', toComplex(frames), { shape: [8, 12], channels: true }));
      });
    });

    it(`is a Parseval frame at any length, window and hop (${backend})`, () => {
      for (const [length, options] of [
        [1, {}],
        [2, {}],
        [3, {}],
        [97, {}],
        [12, { window: 4, hop: 4 }],
        [97, { window: 7, hop: 5 }],
      ]) {
        for (const space of [
          { shape: [1, length] },
          { shape: [length], complex: true },
          { shape: [length, 2], channels: true },
        ]) {
          withOperator(
            gabor(options),
            space,
            backend,
            ({ x, y, image, apply, adjoint, properties, what }) => {
              expectClose(adjoint(image), x, what);
              if (properties.orthogonalRows) expectClose(apply(adjoint(y)), y, what);
            },
          );
        }
      }
    });
  }

  it('refuses images, gaps between frames and a window longer than the signal', () => {
    expect(building(gabor(), { shape: [4, 5] })).to.throw(InputError, /1-D signal.*4 × 5/);
    expect(building(gabor({ window: 4, hop: 5 }), { shape: [20] })).to.throw(
      InputError,
      /hop is 5.*window of 4/,
    );
    expect(building(gabor({ window: 32 }), { shape: [20] })).to.throw(InputError, /window is 32.*20 samples/);
  });
});
