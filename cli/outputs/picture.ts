import type { DenseArray } from '../../io/data.js';
import { writePng } from '../../io/write/png.js';
import type { Files } from '../inputs/files.js';
import { realValues } from './answer.js';

/** Arrays whose extremes are within these are taken to be on a picture's scale, give or take noise and ringing. */
const UNIT_SCALE = { lowest: -0.5, highest: 2, faintest: 0.05 };

export function extremesOf(values: Iterable<number>): [low: number, high: number] {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return [low, high];
}

/** The values to show as black and white: 0 and 1, unless no input was a picture and the array is on another scale. */
export function rangeOf(array: DenseArray, { pictures }: Pick<Files, 'pictures'>): readonly number[] {
  if ([...pictures.values()].some((input) => input.array.shape.join() === array.shape.join())) return [0, 1];
  const [low, high] = extremesOf(realValues(array));
  const { lowest, highest, faintest } = UNIT_SCALE;
  const fits = low >= lowest && high <= highest && high >= faintest;
  return fits || low === high ? [0, 1] : [Math.min(0, low), high];
}

/** A PNG of the values, or of their magnitudes if they are complex. */
export function pngOf(
  array: DenseArray,
  [black, white]: readonly number[],
  bitDepth: 8 | 16 = 8,
): Promise<Uint8Array> {
  const values = realValues(array);
  const data = black === 0 && white === 1 ? values : values.map((value) => (value - black) / (white - black));
  return writePng({ data, shape: array.shape }, { bitDepth });
}
