import type { ArrayInput } from '../../core/contracts/arrays.js';
import type { Context } from '../../core/contracts/context.js';
import { spaceOf, spaceText } from '../../core/space.js';
import { builtIn } from '../../core/spec.js';
import { coilsOf, frequencyAt, type Scan } from './kspace.js';

/** The reach, in frequencies from 0, of the part of k-space that calibrates: more lets anatomy into the maps. */
const [LEAST_REACH, MOST_REACH] = [2, 12];

/** The largest r for which all frequencies up to ±r were sampled. */
function calibrationReach({ shape: [height, width], mask }: Scan): number {
  let reach = Math.min(MOST_REACH, (height - 1) >> 1, (width - 1) >> 1);
  mask.forEach((sampled, i) => {
    if (sampled) return;
    const [row, column] = [frequencyAt(Math.floor(i / width), height), frequencyAt(i % width, width)];
    reach = Math.min(reach, Math.max(Math.abs(row), Math.abs(column)) - 1);
  });
  return reach;
}

/** Each coil's blurred image over the root of the sum of their squares, so that Σ|sensitivity|² = 1. */
function estimateSensitivities(scan: Scan, context: Context): Float64Array[] {
  const { shape, coils } = scan;
  const [height, width] = shape;
  const reach = calibrationReach(scan);
  if (reach < LEAST_REACH) {
    const side = 2 * LEAST_REACH + 1;
    throw context.invalid(
      `the ${side} × ${side} frequencies around 0 must all be sampled to estimate the coils' sensitivities. Set centred if frequency 0 is in the middle of kspace, or give sensitivities.`,
    );
  }
  const taper = (position: number, length: number): number => {
    const fraction = Math.abs(frequencyAt(position, length)) / (reach + 1);
    return fraction < 1 ? Math.cos((Math.PI / 2) * fraction) : 0;
  };
  const fourier = context.operator(builtIn('fft'), spaceOf(shape, { complex: true }));
  const [window, windowed, power] = [2, 2, 1].map((parts) => context.allocate(parts * height * width));
  for (let i = 0; i < power.length; i++)
    window[2 * i] = window[2 * i + 1] = taper(Math.floor(i / width), height) * taper(i % width, width);
  const maps = coils.map((coil) => {
    const map = context.allocate(coil.length);
    context.vector.multiply(windowed, coil, window);
    fourier.adjoint(map, windowed);
    for (let i = 0; i < map.length; i++) power[i >> 1] += map[i] ** 2;
    return map;
  });
  for (const map of maps) for (let i = 0; i < map.length; i++) map[i] /= Math.sqrt(power[i >> 1]) || 1;
  return maps;
}

/** One map for each coil, or nothing for a single coil that sees the whole image alike. */
export function sensitivitiesOf(
  scan: Scan,
  given: ArrayInput | undefined,
  context: Context,
): ArrayInput[] | undefined {
  const { shape, coils } = scan;
  if (!given)
    return coils.length > 1
      ? estimateSensitivities(scan, context).map((data) => ({ data, shape, complex: true }))
      : undefined;
  const { data, space } = context.array(given, 'sensitivities');
  const maps = coilsOf(data, space);
  if (
    maps.length !== coils.length ||
    space.shape.slice(space.shape.length === 3 ? 1 : 0).join() !== shape.join()
  ) {
    throw context.invalid(
      `sensitivities is ${spaceText(space)}, but kspace has ${coils.length} × ${shape.join(' × ')} values. Give one map for each coil.`,
    );
  }
  return maps.map((map) => ({ data: map, shape, complex: space.complex }));
}
