import { InputError } from '../../core/errors.js';

/** Each ellipse: its density in tenths, its two half-axes, its centre, and its tilt in degrees. */
const ELLIPSES = [
  [10, 0.69, 0.92, 0, 0, 0],
  [-8, 0.6624, 0.874, 0, -0.0184, 0],
  [-2, 0.11, 0.31, 0.22, 0, -18],
  [-2, 0.16, 0.41, -0.22, 0, 18],
  [1, 0.21, 0.25, 0, 0.35, 0],
  [1, 0.046, 0.046, 0, 0.1, 0],
  [1, 0.046, 0.046, 0, -0.1, 0],
  [1, 0.046, 0.023, -0.08, -0.605, 0],
  [1, 0.023, 0.023, 0, -0.606, 0],
  [1, 0.023, 0.046, 0.06, -0.605, 0],
];

/**
 * Shepp and Logan's head phantom with Toft's higher contrast, from 0 to 1, on a square grid.
 *
 * @example const { data, shape } = sheppLogan(256); // shape is [256, 256]
 */
export function sheppLogan(size = 256): { data: Float64Array; shape: number[] } {
  if (!Number.isInteger(size) || size < 1)
    throw new InputError(`sheppLogan: size is ${size}, but must be a whole number of at least 1.`);
  // The first and last samples lie on −1 and 1, as in the literature.
  const coordinate = (index: number): number => (size === 1 ? 0 : (2 * index) / (size - 1) - 1);
  const tenths = new Float64Array(size * size);
  for (const [density, width, height, centreX, centreY, degrees] of ELLIPSES) {
    const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
    for (let i = 0; i < tenths.length; i++) {
      const x = coordinate(i % size) - centreX;
      const y = -coordinate(Math.floor(i / size)) - centreY;
      if (((x * cos + y * sin) / width) ** 2 + ((y * cos - x * sin) / height) ** 2 <= 1) tenths[i] += density;
    }
  }
  return { data: tenths.map((value) => value / 10), shape: [size, size] };
}
