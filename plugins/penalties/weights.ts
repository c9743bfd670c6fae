import type { ArrayInput, Space } from '../../core/contracts/arrays.js';
import type { Context, ResidentArray } from '../../core/contracts/context.js';
import { entryCount, spaceText } from '../../core/space.js';

/** Reads the option `name`: a real weight ≥ 0 for each of `count` things, where that number is known. */
export function readWeights(
  context: Context,
  input: ArrayInput,
  name: string,
  count: number | undefined,
  things = 'entries',
): ResidentArray {
  const weights = context.array(input, name);
  const { data, space } = weights;
  if (space.complex) throw context.invalid(`${name} must be real, but it is complex. Give its magnitudes.`);
  if (count !== undefined && data.length !== count)
    throw context.invalid(
      `${name} has ${data.length} values, but there are ${count} ${things}. Give one for each.`,
    );
  const negative = data.findIndex((weight) => weight < 0);
  if (negative >= 0)
    throw context.invalid(`${name}[${negative}] is ${data[negative]}, but it must be at least 0.`);
  return weights;
}

/** Reads optional weights with one value for each entry of `space`, which they fix if it is unknown. */
export function readEntryWeights(
  context: Context,
  input: ArrayInput | undefined,
  name: string,
  space: Space | undefined,
): { data?: Float64Array; space?: Space } {
  if (!input) return { space };
  const weights = readWeights(context, input, name, space && entryCount(space));
  return { data: weights.data, space: space ?? weights.space };
}

/** Reads the option `name`, a point of the variable's space. A real one is widened for a complex variable. */
export function readPoint(context: Context, input: ArrayInput, name: string): ResidentArray {
  const point = context.array(input, name);
  const space = context.knownSpace ?? point.space;
  if (entryCount(point.space) !== entryCount(space) || (point.space.complex && !space.complex)) {
    throw context.invalid(
      `${name} has ${spaceText(point.space)} values, but the variable has ${spaceText(space)}. They must agree.`,
    );
  }
  if (point.space.complex === space.complex) return { data: point.data, space };
  const data = context.allocate(space.size);
  point.data.forEach((value, i) => (data[2 * i] = value));
  return { data, space };
}
