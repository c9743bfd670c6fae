import type { ArrayInput } from '../../core/contracts/arrays.js';
import { InputError } from '../../core/errors.js';
import { rowMajor } from './row-major.js';

export interface PngOptions {
  /** 8 by default. */
  readonly bitDepth?: 8 | 16;
}

/**
 * A PNG of an array [height, width] or [height, width, 1 to 4], with 0 as black and 1 as white. Values beyond
 * those are clipped.
 *
 * @example
 * await writeFile('clean.png', await writePng({ data: x, shape: [512, 512] }, { bitDepth: 16 }));
 */
export async function writePng(image: ArrayInput, { bitDepth = 8 }: PngOptions = {}): Promise<Uint8Array> {
  if (![8, 16].includes(bitDepth)) throw new InputError(`bitDepth is ${bitDepth}, but must be 8 or 16.`);
  const { data, shape, complex } = rowMajor(image, 'image');
  const [height, width, channels = 1] = shape;
  if (complex || shape.length < 2 || shape.length > 3 || channels > 4) {
    throw new InputError(
      `A PNG needs real values of shape [height, width] or [height, width, 1 to 4], not ${complex ? 'complex ' : ''}[${shape.join(', ')}]. Write .npy instead.`,
    );
  }
  const full = 2 ** bitDepth - 1;
  const samples = new (bitDepth === 16 ? Uint16Array : Uint8Array)(data.length);
  for (let i = 0; i < data.length; i++) samples[i] = Math.round(full * Math.min(1, Math.max(0, data[i])));
  const { encode } = await import('fast-png');
  return encode({ width, height, channels, depth: bitDepth, data: samples });
}
