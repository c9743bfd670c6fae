import type { DenseArray, Picture } from '../data.js';
import { count } from '../messages.js';

export interface ImageOptions {
  /** Turn colour into grey by the luma of Rec. 601, 0.299 R + 0.587 G + 0.114 B. */
  readonly grey?: boolean;
}

/**
 * An image with values from 0 to 1: sample / (2^bitDepth − 1), with no gamma correction. Grey gives [height, width],
 * and colour [height, width, 3] with `channels: true`. Alpha is left out, with a note unless every pixel is opaque.
 *
 * @example
 * const data = await readData(bytes, { name: 'photo.png' });
 * if (data.kind === 'image') console.log(imageToArray(data, { grey: true }).array.shape);
 */
export function imageToArray(
  image: Picture,
  { grey = false }: ImageOptions = {},
): { readonly array: DenseArray; readonly notes: readonly string[] } {
  const { samples, shape, bitDepth } = image;
  const [height, width, stored = 1] = shape;
  const full = 2 ** bitDepth - 1;
  const colour = stored >= 3;
  const kept = colour && !grey ? 3 : 1;
  const data = new Float64Array(height * width * kept);
  let translucent = 0;
  for (let from = 0, to = 0; from < samples.length; from += stored) {
    const first = samples[from];
    if (colour && grey) {
      // Written as differences, so that grey stored as RGB comes out exactly.
      data[to++] = (first + 0.587 * (samples[from + 1] - first) + 0.114 * (samples[from + 2] - first)) / full;
    } else for (let channel = 0; channel < kept; channel++) data[to++] = samples[from + channel] / full;
    if (stored % 2 === 0 && samples[from + stored - 1] !== full) translucent++;
  }
  const notes = [...image.notes];
  if (translucent > 0) {
    notes.push(
      `Transparency was left out: the stored colour was used for ${count(translucent, 'see-through pixel')}.`,
    );
  }
  const array =
    kept === 3 ? { data, shape: [height, width, 3], channels: true } : { data, shape: [height, width] };
  return { array, notes };
}
