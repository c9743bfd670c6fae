import jpeg from 'jpeg-js';
import { InputError } from '../../core/errors.js';
import { hasSignature, section, viewOf } from '../binary/bytes.js';
import type { Picture } from '../data.js';
import { checkLimit } from '../limits.js';
import { damaged, decoding } from '../messages.js';

const START_OF_SCAN = 0xda;
const EXIF = 0xe1;
/** Baseline, extended and progressive frames with Huffman codes. */
const READABLE_FRAMES = [0xc0, 0xc1, 0xc2];
const OTHER_FRAMES = [0xc3, 0xc5, 0xc6, 0xc7, 0xc9, 0xca, 0xcb, 0xcd, 0xce, 0xcf];
const ORIENTATION_TAG = 0x112;
/** A block of 64 pixels takes a bit at least. */
const MOST_PIXELS_PER_BYTE = 512;
/** Above what jpeg-js needs at the limit on pixels. */
const MOST_MEGABYTES = 2048;

export function readJpeg(bytes: Uint8Array, notes: string[]): Picture {
  const { components, orientation } = readHeaders(bytes);
  const { width, height, data } = decoding('the JPEG image', () =>
    jpeg.decode(bytes, {
      useTArray: true,
      formatAsRGBA: false,
      tolerantDecoding: false,
      maxMemoryUsageInMB: MOST_MEGABYTES,
    }),
  );
  if (components === 4) notes.push('The CMYK colours were converted to RGB without a colour profile.');
  if (orientation > 1) notes.push('The photograph was turned upright, as its Exif orientation asks.');

  // Exif's orientations 1 to 8, as flips of the stored image and an exchange of its axes.
  const flipX = [2, 3, 7, 8].includes(orientation);
  const flipY = [3, 4, 6, 7].includes(orientation);
  const transposed = orientation >= 5;
  const channels = components === 1 ? 1 : 3;
  const samples = new Uint8Array(width * height * channels);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const from = 3 * ((flipY ? height - 1 - y : y) * width + (flipX ? width - 1 - x : x));
      const to = channels * (transposed ? x * height + y : y * width + x);
      for (let channel = 0; channel < channels; channel++) samples[to + channel] = data[from + channel];
    }
  }
  const shape = transposed ? [width, height] : [height, width];
  return { kind: 'image', samples, shape: channels === 1 ? shape : [...shape, 3], bitDepth: 8, notes };
}

/** jpeg-js reports neither the components nor the orientation, and allocates whatever the frame claims. */
function readHeaders(bytes: Uint8Array): { components: number; orientation: number } {
  let components = 0;
  let orientation = 1;
  for (let offset = 2; ;) {
    const start = viewOf(section(bytes, offset, 4, 'a JPEG segment'));
    const marker = start.getUint8(1);
    if (start.getUint8(0) !== 0xff || marker === 0xff || marker === 0) {
      offset++;
      continue;
    }
    if (marker === START_OF_SCAN) break;
    const segment = section(bytes, offset + 2, start.getUint16(2), 'a JPEG segment').subarray(2);
    if (marker === EXIF && hasSignature(segment, 'Exif\0\0'))
      orientation = readOrientation(segment.subarray(6));
    if (OTHER_FRAMES.includes(marker) || (READABLE_FRAMES.includes(marker) && segment[0] !== 8)) {
      throw new InputError(
        'Lossless, arithmetic-coded and 12-bit JPEG files are not read. Save the image as PNG.',
      );
    }
    if (READABLE_FRAMES.includes(marker)) {
      const frame = viewOf(section(segment, 0, 6, 'the JPEG frame header'));
      const pixels = frame.getUint16(1) * frame.getUint16(3);
      checkLimit(pixels, 'pixels');
      if (pixels === 0 || pixels > MOST_PIXELS_PER_BYTE * bytes.length)
        throw damaged(`it cannot hold ${pixels} pixels`);
      components = frame.getUint8(5);
    }
    offset += 4 + segment.length;
  }
  if (components === 0) throw damaged('the JPEG frame header is missing');
  return { components, orientation };
}

/** From the first directory of a TIFF structure. Like viewers, takes a broken one to mean upright. */
function readOrientation(tiff: Uint8Array): number {
  const view = viewOf(tiff);
  const little = hasSignature(tiff, 'II');
  const directory = tiff.length < 8 ? tiff.length : view.getUint32(4, little);
  if (directory + 2 > tiff.length) return 1;
  const end = Math.min(tiff.length, directory + 2 + 12 * view.getUint16(directory, little));
  for (let entry = directory + 2; entry + 12 <= end; entry += 12) {
    const value = view.getUint16(entry + 8, little);
    if (view.getUint16(entry, little) === ORIENTATION_TAG && value <= 8) return value;
  }
  return 1;
}
