// From a scanner's k-space to the operator and the samples of Kx = b.
import type { ArrayInput, Space } from '../../core/contracts/arrays.js';
import type { Context } from '../../core/contracts/context.js';
import { splitInto } from '../../core/arrays.js';
import { spaceText } from '../../core/space.js';
import { sameShape } from '../../operators/domain.js';

/** K-space with frequency 0 first, as the `fft` operator has it. */
export interface Scan {
  readonly shape: readonly number[];
  /** Complex, and 0 where nothing was sampled. */
  readonly coils: readonly Float64Array[];
  readonly mask: Float64Array;
}

/** The signed frequency at a position of an axis that has frequency 0 first. */
export const frequencyAt = (position: number, length: number): number =>
  position < length / 2 ? position : position - length;

/** Calls `move` with each position in centred k-space, its position with frequency 0 first, and its phase lag. */
function uncentre(
  [height, width]: readonly number[],
  move: (from: number, to: number, angle: number) => void,
): void {
  const [top, left] = [height >> 1, width >> 1];
  for (let row = 0; row < height; row++) {
    for (let column = 0; column < width; column++) {
      const turns = ((row * top) % height) / height + ((column * left) % width) / width;
      move(
        ((row + top) % height) * width + ((column + left) % width),
        row * width + column,
        -2 * Math.PI * turns,
      );
    }
  }
}

/** A centred transform has the image's origin in the middle too; the phase moves it to the corner. */
function uncentred({ shape, coils, mask }: Scan, { allocate }: Context): Scan {
  const moved = { shape, coils: coils.map((coil) => allocate(coil.length)), mask: allocate(mask.length) };
  uncentre(shape, (from, to, angle) => {
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    moved.mask[to] = mask[from];
    coils.forEach((coil, c) => {
      moved.coils[c][2 * to] = cos * coil[2 * from] - sin * coil[2 * from + 1];
      moved.coils[c][2 * to + 1] = sin * coil[2 * from] + cos * coil[2 * from + 1];
    });
  });
  return moved;
}

export function coilsOf(data: Float64Array, { shape }: Space): Float64Array[] {
  const count = shape.length === 3 ? shape[0] : 1;
  return splitInto(data, new Array<number>(count).fill(data.length / count));
}

export function readScan(
  given: { kspace: ArrayInput; mask?: ArrayInput; centred: boolean },
  context: Context,
): Scan {
  const { data, space } = context.array(given.kspace, 'kspace');
  if (!space.complex || space.channels || ![2, 3].includes(space.shape.length)) {
    throw context.invalid(
      `kspace must be complex, height × width or coils × height × width, but it is ${spaceText(space)}. Give { data, shape, complex: true }.`,
    );
  }
  const shape = space.shape.slice(-2);
  const coils = coilsOf(data, space);
  const flags = given.mask && context.array(given.mask, 'mask');
  if (flags && (flags.space.complex || !sameShape(flags.space.shape, shape)))
    throw context.invalid(
      `mask is ${spaceText(flags.space)}, but each coil's k-space is ${shape.join(' × ')}.`,
    );
  const mask = context.allocate(shape[0] * shape[1]);
  for (let i = 0; i < mask.length; i++) {
    mask[i] = Number(
      flags ? flags.data[i] !== 0 : coils.some((coil) => coil[2 * i] !== 0 || coil[2 * i + 1] !== 0),
    );
    if (mask[i] === 0) for (const coil of coils) coil[2 * i] = coil[2 * i + 1] = 0;
  }
  if (!mask.includes(1))
    throw context.invalid(`${flags ? 'mask' : 'kspace'} is 0 everywhere, so nothing was sampled.`);
  const scan = { shape, coils, mask };
  return given.centred ? uncentred(scan, context) : scan;
}
