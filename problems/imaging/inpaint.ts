import type { Context } from '../../core/contracts/context.js';
import type { CompositeProblem, PosedProblem } from '../../core/contracts/problem.js';
import type { Term } from '../../core/contracts/term.js';
import { z } from '../../core/schema.js';
import { entriesPerValue } from '../../operators/structured/per-entry.js';
import { defineProblemWith } from '../define.js';
import {
  imageDefaults,
  imageOption,
  readImage,
  type Image,
  type ImageFields,
  type ImageInput,
} from './image.js';
import { algorithmFor, isTotalVariation, priorFields, priorOf } from './prior.js';

/** 1 for each known value of the image, and 0 for the others. */
function readKnown(input: ImageInput, { space }: Image, context: Context): Float64Array {
  const mask = readImage(input, 'mask', context);
  const stray = mask.data.findIndex((value) => value !== 0 && value !== 1);
  if (stray >= 0) {
    throw context.invalid(
      `mask must hold only 0 (black, missing) and 1 (white, known), but entry ${stray} is ${mask.data[stray]}. Threshold it.`,
    );
  }
  if (!mask.data.includes(1)) throw context.invalid('mask is 0 everywhere, so no pixel is known.');
  const shared = entriesPerValue(mask.space, space, 'mask', context);
  const known = context.allocate(space.size);
  for (let i = 0; i < known.length; i++) known[i] = mask.data[Math.floor(i / shared)];
  return known;
}

/** Replaces whatever the holes hold by the mean of the known values, and returns the extremes of those. */
function clearHoles(values: Float64Array, known: Float64Array): { low: number; high: number } {
  let [low, high, sum, count] = [Infinity, -Infinity, 0, 0];
  for (let i = 0; i < values.length; i++) {
    if (known[i] === 0) continue;
    low = Math.min(low, values[i]);
    high = Math.max(high, values[i]);
    sum += values[i];
    count++;
  }
  for (let i = 0; i < values.length; i++) if (known[i] === 0) values[i] = sum / count;
  return { low, high };
}

/** ½‖known ⊙ (x − image)‖², whose prox needs no linear solve. */
function maskedDistance({ data, space }: Image, known: Float64Array, { vector, allocate }: Context): Term {
  const residual = allocate(data.length);
  const gradient = (out: Float64Array, x: Float64Array): void => {
    vector.combine(out, 1, x, -1, data);
    vector.multiply(out, out, known);
  };
  return {
    space,
    properties: { convex: true },
    centre: data,
    gradient,
    lipschitz: () => 1,
    value(x) {
      gradient(residual, x);
      return 0.5 * vector.dot(residual, residual);
    },
    prox(out, x, step) {
      gradient(residual, x);
      vector.combine(out, 1, x, -step / (1 + step), residual);
    },
  };
}

/** Clipping to the range of the known values raises neither term, so the dual may assume that x lies in it. */
function boundInRange(
  { composite }: CompositeProblem,
  { data, space }: Image,
  known: Float64Array,
  { low, high }: { low: number; high: number },
  context: Context,
): PosedProblem['lowerBound'] {
  const gradient = context.operator(composite![0].operator!, space);
  const { conjugate } = context.term(composite![0].fn, gradient.range);
  const pulls = context.allocate(space.size);
  return ({ multiplier }) => {
    if (!multiplier) return 0;
    const scale = conjugate!.scale!(multiplier);
    gradient.adjoint(pulls, multiplier);
    let bound = 0;
    for (let i = 0; i < pulls.length; i++) {
      const pull = scale * pulls[i];
      bound += known[i] === 1 ? pull * (data[i] - pull / 2) : pull * (pull > 0 ? low : high);
    }
    return bound;
  };
}

/**
 * Minimises ½‖mask ⊙ (x − image)‖² + λ TV(x). What the image holds where the mask is 0 has no effect.
 *
 * @example const { x } = await inpaint({ image: [1, 0, 1], mask: [1, 0, 1], lambda: 0.01 }).solve(); // [1, 1, 1]
 */
export const inpaint = defineProblemWith<ImageFields>()({
  name: 'inpaint',
  summary: 'Fills in missing pixels: ½‖mask ⊙ (x − image)‖² + λ TV(x).',
  options: z.strictObject({
    image: imageOption('the signal, image or volume with holes'),
    mask: imageOption(
      "1 (white) where a pixel is known and 0 where it is missing; in the image's shape, with or without colour",
    ),
    ...priorFields,
  }),
  create(data, context) {
    const image = readImage(data.image, 'image', context);
    const known = readKnown(data.mask, image, context);
    const range = clearHoles(image.data, known);
    const prior = priorOf(data, image.space, context);
    return {
      ...imageDefaults(image),
      problem: { smooth: maskedDistance(image, known, context), ...prior },
      algorithm: algorithmFor(data),
      start: image.data,
      lowerBound: isTotalVariation(data) ? boundInRange(prior, image, known, range, context) : undefined,
    };
  },
});
