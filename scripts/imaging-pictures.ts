// Writes the pictures of docs/imaging.md: for each problem, its input on the left and its answer on the right.
import { mkdirSync, writeFileSync } from 'node:fs';
import { withContext } from '../core/context/with-context.js';
import type { Spec } from '../core/contracts/plugin.js';
import { RANDOM } from '../core/services.js';
import { spaceOf } from '../core/space.js';
import {
  createContainer,
  ctReconstruct,
  deblur,
  impulseDenoise,
  inpaint,
  sheppLogan,
  superResolve,
  tvDenoise,
} from '../index.js';
import { writePng } from '../io/index.js';

interface Picture {
  readonly data: Float64Array;
  readonly shape: readonly number[];
  readonly channels?: boolean;
}

const SIDE = 192;
const GUTTER = 8;
const folder = new URL('../docs/images/', import.meta.url);
const settings = { container: createContainer() };
const random = withContext('pictures', settings, (context) => context.service(RANDOM)(1));

/** The colour of a sunset with a house and a fence, at a point of the unit square. */
function sceneAt(down: number, across: number): number[] {
  const within = (top: number, bottom: number, left: number, right: number): boolean =>
    down >= top && down < bottom && across >= left && across < right;
  if (within(0.78, 0.92, 0.55, 1) && (across * 16) % 1 < 0.5) return [0.92, 0.9, 0.85];
  if (within(0.58, 0.68, 0.18, 0.28) || within(0.62, 0.82, 0.34, 0.43)) return [0.15, 0.2, 0.35];
  if (within(0.52, 0.82, 0.12, 0.48)) return [0.88, 0.8, 0.62];
  if (down < 0.52 && down > 0.3 + Math.abs(across - 0.3)) return [0.65, 0.18, 0.15];
  if (down > 0.66 + 0.05 * Math.sin(7 * across)) return [0.2, 0.7 - 0.3 * down, 0.25];
  if (Math.hypot(down - 0.25, across - 0.75) < 0.12) return [0.95, 0.82, 0.25];
  return [0.3 + 0.7 * down, 0.5 + 0.25 * down, 0.85 - 0.3 * down];
}

const painted = (
  valueAt: (row: number, column: number, colour: number) => number,
  width = SIDE,
): Picture => ({
  data: Float64Array.from({ length: SIDE * width * 3 }, (_, i) =>
    valueAt(Math.floor(i / 3 / width), Math.floor(i / 3) % width, i % 3),
  ),
  shape: [SIDE, width, 3],
  channels: true,
});

const mapped = (picture: Picture, change: (value: number, index: number) => number): Picture => ({
  ...picture,
  data: picture.data.map(change),
});

const noisy = (picture: Picture, deviation: number): Picture =>
  mapped(picture, (value) => value + deviation * random.normal());

const measured = (spec: Spec, picture: Picture): Picture =>
  withContext('pictures', settings, (context) => {
    const { apply, range } = context.operator(spec, spaceOf(picture.shape, picture));
    const data = new Float64Array(range.size);
    apply(data, picture.data);
    return { ...range, data };
  });

/** Both pictures are stretched to one square, without smoothing. */
async function save(
  name: string,
  before: Picture,
  after: { x: Float64Array; shape: readonly number[] },
): Promise<void> {
  const pair = painted(
    (row, column, colour) => {
      if (column >= SIDE && column < SIDE + GUTTER) return 1;
      const { data, shape } = column < SIDE ? before : { ...after, data: after.x };
      const [rows, columns, colours = 1] = shape;
      const pixel =
        Math.floor((row * rows) / SIDE) * columns + Math.floor(((column % (SIDE + GUTTER)) * columns) / SIDE);
      return data[pixel * colours + (colour % colours)];
    },
    2 * SIDE + GUTTER,
  );
  writeFileSync(new URL(`${name}.png`, folder), await writePng(pair));
}

mkdirSync(folder, { recursive: true });
const scene = painted((row, column, colour) => sceneAt(row / SIDE, column / SIDE)[colour]);
const quickly = { tolerance: 1e-3 };

const grainy = noisy(scene, 0.12);
await save('tv-denoise', grainy, await tvDenoise({ image: grainy, lambda: 0.2, coupled: true }).solve());

const kernel = Array.from({ length: 9 }, () => Array<number>(9).fill(1 / 81));
const blurred = noisy(measured({ use: 'convolution', kernel, edges: 'reflect' }, scene), 0.005);
await save('deblur', blurred, await deblur({ image: blurred, kernel, lambda: 0.001 }, quickly).solve());

const mask = {
  shape: [SIDE, SIDE],
  data: Float64Array.from({ length: SIDE ** 2 }, () => Number(random.uniform() < 0.3)),
};
const holed = mapped(scene, (value, i) => value * mask.data[Math.floor(i / 3)]);
await save(
  'inpaint',
  holed,
  await inpaint({ image: holed, mask, lambda: 0.01, coupled: true }, quickly).solve(),
);

const small = measured({ use: 'downsample', factor: 4 }, scene);
await save(
  'super-resolve',
  small,
  await superResolve({ image: small, factor: 4, lambda: 0.0002, coupled: true }, quickly).solve(),
);

const sinogram = noisy(measured({ use: 'radon', angles: 30 }, sheppLogan(SIDE)), 0.1);
const brightest = Math.max(...sinogram.data);
const slice = await ctReconstruct({ sinogram, shape: [SIDE, SIDE], lambda: 0.5 }, quickly).solve();
await save(
  'ct-reconstruct',
  mapped(sinogram, (value) => value / brightest),
  slice,
);

const peppered = mapped(noisy(scene, 0.04), (value) =>
  random.uniform() < 0.5 ? Number(random.uniform() < 0.5) : Math.min(Math.max(value, 0), 1),
);
await save('impulse-denoise', peppered, await impulseDenoise({ image: peppered }).solve());
