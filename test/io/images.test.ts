import { expect } from 'chai';
import jpeg from 'jpeg-js';
import { seededRandom } from '../../core/random.js';
import { imageToArray } from '../../io/index.js';
import { pack, png } from './files.js';
import { expectParts, read, refusal } from './support.js';

const grid = (height, width, pixel) =>
  Array.from({ length: height }, (_, y) => Array.from({ length: width }, (_, x) => pixel(y, x)));

describe('a PNG', () => {
  it('gives its samples at every depth and colour type, interlaced or not', async () => {
    const random = seededRandom(2);
    for (const [colourType, channels] of [
      [0, 1],
      [2, 3],
      [4, 2],
      [6, 4],
    ]) {
      for (const depth of colourType === 0 ? [1, 2, 4, 8, 16] : [8, 16]) {
        for (const [height, width, interlaced] of [
          [9, 11, false],
          [9, 11, true],
          [1, 2, true],
        ]) {
          const pixels = grid(height, width, () =>
            Array.from({ length: channels }, () => random.integer(2 ** depth)),
          );
          const image = await read(png(pixels, { depth, colourType, interlaced }));
          expect([...image.samples]).to.deep.equal(pixels.flat(2));
          expect(image).to.deep.include({
            bitDepth: depth,
            shape: [height, width, ...(channels > 1 ? [channels] : [])],
          });
        }
      }
    }
  });

  it('looks up its palette and transparency', async () => {
    const options = { depth: 2, colourType: 3, chunks: { PLTE: [1, 2, 3, 4, 5, 6], tRNS: [9] } };
    expect([...(await read(png([[[1], [0]]], options))).samples]).to.deep.equal([4, 5, 6, 255, 1, 2, 3, 9]);
    expectParts(await refusal(png([[[2]]], options)), 'no colour 2');
  });

  it('is refused when its header and its data disagree', async () => {
    expectParts(await refusal(png([[[1]]], { size: [1e5, 1e5] })), 'limit');
    expectParts(await refusal(png([[[1]]], { size: [8000, 8000] })), 'cannot hold');
    expectParts(await refusal(png([[[1]]], { size: [2, 1] })), 'fewer');
  });
});

describe('a JPEG', () => {
  // Blocks of 8 × 8 in the greys 0, 80 above 160, 240; the file is twice as wide as it is tall.
  const pixels = grid(16, 32, (y, x) => [...Array(3).fill(160 * (y >> 3) + 80 * (x >> 4)), 255]);
  const file = jpeg.encode({ width: 32, height: 16, data: Buffer.from(pixels.flat(2)) }, 100).data;

  it('is turned upright by each Exif orientation', async () => {
    const corners = ['0123', '1032', '3210', '2301', '0213', '2031', '3120', '1302'];
    for (const [i, expected] of corners.entries()) {
      const tiff = pack('u2', [0x4d4d, 42, 0, 8, 1, 0x112, 3, 0, 1, i + 1, 0, 0, 0], false);
      const exif = Buffer.concat([
        pack('u2', [0xffe1, tiff.length + 8], false),
        Buffer.from('Exif\0\0'),
        tiff,
      ]);
      const { samples, shape } = await read(Buffer.concat([file.subarray(0, 2), exif, file.subarray(2)]));
      expect(shape).to.deep.equal(i < 4 ? [16, 32, 3] : [32, 16, 3]);
      const found = [0, shape[1] - 1, 512 - shape[1], 511].map((pixel) =>
        Math.round(samples[3 * pixel] / 80),
      );
      expect(found.join('')).to.equal(expected);
    }
  });

  it('is refused when cut short anywhere', async () => {
    for (let length = 3; length < file.length; length += 7) await refusal(file.subarray(0, length));
  });

  it('is refused when its frame claims too much', async () => {
    for (const [side, cause] of [
      [65535, 'limit'],
      [8000, 'cannot hold'],
    ]) {
      const changed = Buffer.from(file);
      changed.set(pack('u2', [side, side], false), changed.indexOf(Buffer.of(0xff, 0xc0)) + 5);
      expectParts(await refusal(changed), cause);
    }
  });
});

describe('imageToArray', () => {
  it('scales by the bit depth', async () => {
    const { array, notes } = imageToArray(await read(png([[[0], [1], [3]]], { depth: 2 })));
    expect(array).to.deep.equal({ data: Float64Array.of(0, 1 / 3, 1), shape: [1, 3] });
    expect(notes).to.deep.equal([]);
  });

  it('marks colour, leaves alpha out with a note, and makes grey on request', async () => {
    const image = await read(
      png(
        [
          [
            [255, 0, 0, 255],
            [51, 51, 51, 0],
          ],
        ],
        { colourType: 6 },
      ),
    );
    const { array, notes } = imageToArray(image);
    expect(array).to.deep.equal({
      data: Float64Array.of(1, 0, 0, 0.2, 0.2, 0.2),
      shape: [1, 2, 3],
      channels: true,
    });
    expectParts(notes.join(), '1 see-through pixel');
    const grey = imageToArray(image, { grey: true }).array;
    expect(grey.data[0]).to.be.closeTo(0.299, 1e-15);
    expect(grey.data[1]).to.equal(0.2);
  });
});
