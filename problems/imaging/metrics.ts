import type { Space } from '../../core/contracts/arrays.js';
import { InputError } from '../../core/errors.js';
import { spaceText } from '../../core/space.js';
import { gridOf } from '../../operators/domain.js';
import { copyImage, type ImageInput } from './image.js';

export interface MetricOptions {
  /** The distance from black to white; 1 by default. An `ImageData` is read to values from 0 to 1. */
  readonly peak?: number;
}

const WINDOW = { radius: 5, deviation: 1.5 };

/** Both images in units of the peak. A flat array takes the shape of the other image. */
function readPair(
  metric: string,
  inputs: readonly ImageInput[],
  { peak = 1 }: MetricOptions,
): { a: Float64Array; b: Float64Array; space: Space } {
  if (!(peak > 0 && peak < Infinity))
    throw new InputError(`${metric}: peak is ${peak}, but must be a positive number.`);
  const images = ['image', 'reference'].map((name, i) => copyImage(inputs[i], `${metric}: ${name}`));
  const [first, second] = images.map(({ space }) => space);
  const flat = first.size === second.size && (first.shape.length === 1 || second.shape.length === 1);
  if (!flat && first.shape.join() !== second.shape.join()) {
    throw new InputError(
      `${metric}: the image is ${spaceText(first)}, but the reference is ${spaceText(second)}. They must match.`,
    );
  }
  const [a, b] = images.map(({ data }) => data.map((value) => value / peak));
  return { a, b, space: first.shape.length === 1 || second.channels ? second : first };
}

/**
 * The peak signal-to-noise ratio 10·log₁₀(peak²/mean squared error), in decibels; Infinity for equal images.
 *
 * @example psnr([0.1, 0.9], [0, 1]); // 20
 */
export function psnr(image: ImageInput, reference: ImageInput, options: MetricOptions = {}): number {
  const { a, b } = readPair('psnr', [image, reference], options);
  return 10 * Math.log10(a.length / a.reduce((sum, value, i) => sum + (value - b[i]) ** 2, 0));
}

/** Gaussian means over every window that lies wholly inside the image. */
function localMeans(values: Float64Array, space: Space): Float64Array {
  let stride = space.size;
  for (const length of gridOf(space)) {
    stride /= length;
    const radius = Math.min(WINDOW.radius, (length - 1) >> 1);
    const weights = Float64Array.from({ length: 2 * radius + 1 }, (_, tap) =>
      Math.exp(-0.5 * ((tap - radius) / WINDOW.deviation) ** 2),
    );
    const total = weights.reduce((sum, weight) => sum + weight);
    const kept = (length - 2 * radius) * stride;
    const means = new Float64Array((values.length / (length * stride)) * kept);
    for (let from = 0, to = 0; to < means.length; from += length * stride, to += kept) {
      for (let tap = 0; tap < weights.length; tap++) {
        const weight = weights[tap] / total;
        for (let i = 0; i < kept; i++) means[to + i] += weight * values[from + tap * stride + i];
      }
    }
    values = means;
  }
  return values;
}

/**
 * The mean structural similarity, 1 for equal images: Wang, Bovik, Sheikh and Simoncelli, "Image Quality
 * Assessment: From Error Visibility to Structural Similarity". The window is a Gaussian of deviation 1.5 and
 * side 11, or as much of that as fits. Colours are compared one by one.
 *
 * @example ssim(await tvDenoise({ image: noisy, lambda: 0.1 }).solve(), clean);
 */
export function ssim(image: ImageInput, reference: ImageInput, options: MetricOptions = {}): number {
  const { a, b, space } = readPair('ssim', [image, reference], options);
  const [meanA, meanB, squares, products] = [
    a,
    b,
    a.map((value, i) => value ** 2 + b[i] ** 2),
    a.map((value, i) => value * b[i]),
  ].map((values) => localMeans(values, space));
  const [c1, c2] = [0.01 ** 2, 0.03 ** 2];
  const total = meanA.reduce((sum, mean, i) => {
    const [product, square] = [mean * meanB[i], mean ** 2 + meanB[i] ** 2];
    const luminance = (2 * product + c1) / (square + c1);
    return sum + (luminance * (2 * (products[i] - product) + c2)) / (squares[i] - square + c2);
  }, 0);
  return total / meanA.length;
}
