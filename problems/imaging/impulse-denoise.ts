import { splitter } from '../../core/arrays.js';
import type { Context } from '../../core/contracts/context.js';
import type { Spec } from '../../core/contracts/plugin.js';
import type { PosedProblem } from '../../core/contracts/problem.js';
import type { Prox } from '../../core/contracts/term.js';
import { z } from '../../core/schema.js';
import { spaceOf, spaceText } from '../../core/space.js';
import { builtIn } from '../../core/spec.js';
import { gridOf, valuesPerPoint } from '../../operators/domain.js';
import { defineProblemWith } from '../define.js';
import { imageDefaults, imageOption, readImage, type Image, type ImageFields } from './image.js';
import { PatchStacks } from './patch-stacks.js';

/** Few enough that an iteration over all of them takes milliseconds. */
const STACKS_IN_A_ROUND = 16;
/** The defaults of Prater-Bennette, Shen and Tripp, for values from 0 to 1. */
const [LAMBDA, EPSILON, ETA] = [1e4 / 255 ** 2, 1e-2 / 255, 100 / 255];

const options = z.strictObject({
  image: imageOption('a grey or colour image whose impulses are its least and greatest values'),
  lambda: z
    .number()
    .nonnegative()
    .optional()
    .describe("the weight of low rank; by default 0.15 times the square of the image's range"),
  epsilon: z
    .number()
    .positive()
    .optional()
    .describe("the ε of the log-sum; by default 4e-5 of the image's range"),
  eta: z
    .number()
    .positive()
    .optional()
    .describe("the residual at which the loss turns linear; by default 0.4 of the image's range"),
  patchSize: z.int().positive().default(6).describe('the side of a patch'),
  stackSize: z.int().positive().default(60).describe('the similar patches in a stack'),
  searchRadius: z.int().positive().default(10).describe('how far away similar patches are sought, in pixels'),
});

/** The sum of a function over `count` matrices that lie end to end. */
function onEachStack(fn: Spec, shape: readonly number[], count: number, context: Context): Prox {
  const space = spaceOf(shape);
  const { value, prox } = context.term(fn, space) as Required<Prox>;
  const stacks = splitter(Array<number>(count).fill(space.size));
  return {
    value: (x) => stacks(x).reduce((sum, stack) => sum + value(stack), 0),
    prox: (out, x, step) => stacks(x).forEach((stack, i) => prox(stacks(out)[i], stack, step)),
  };
}

/** The stacks of each colour, and the range of the image's values. */
function stacksOf(
  { data, space }: Image,
  given: z.output<typeof options>,
): { planes: PatchStacks[]; range: number } {
  let [low, high] = [Infinity, -Infinity];
  for (let i = 0; i < data.length; i++) {
    low = Math.min(low, data[i]);
    high = Math.max(high, data[i]);
  }
  const [rows, columns] = space.shape;
  const colours = valuesPerPoint(space);
  const planes = Array.from({ length: colours }, (_, colour) => {
    const values = new Float64Array(rows * columns);
    for (let i = 0; i < values.length; i++) values[i] = data[i * colours + colour];
    return new PatchStacks({ values, rows, columns, low, high }, given);
  });
  return { planes, range: high - low || Math.abs(high) || 1 };
}

/**
 * Removes salt-and-pepper noise together with Gaussian noise, after Prater-Bennette, Shen and Tripp, "The Proximity
 * Operator of the Log-Sum Penalty". An adaptive median finds the impulses. Similar patches are stacked as Y, each
 * stack minimises Σ φ_η(trusted ⊙ (X − Y)) + λ Σ log(1 + σᵢ(X)/ε), and the patches are averaged back.
 *
 * The stacks are solved in rounds from the top down. An event's x is the image so far, and its objective and
 * residuals are those of the round.
 *
 * @example const { x } = await impulseDenoise({ image }).solve();
 */
export const impulseDenoise = defineProblemWith<ImageFields>()({
  name: 'impulse-denoise',
  summary: 'Removes salt-and-pepper and Gaussian noise by making stacks of similar patches low in rank.',
  options,
  create(given, first) {
    const image = readImage(given.image, 'image', first);
    const { space } = image;
    if (gridOf(space).length !== 2) {
      throw first.invalid(
        `image is ${spaceText(space)}, but must have two axes. If the last is colour, set channels: true.`,
      );
    }
    const { planes, range } = stacksOf(image, given);
    const { lambda = LAMBDA * range ** 2, epsilon = EPSILON * range, eta = ETA * range } = given;
    const lowRank = builtIn('spectral', {
      fn: builtIn('log-sum', { weight: lambda, epsilon }),
      method: 'gram',
    });
    const { present } = imageDefaults(image);

    /** The round that takes the next stacks of a colour, or of the one after it. */
    const roundFrom = (colour: number): ((context: Context) => PosedProblem) | undefined => {
      if (colour === planes.length) return undefined;
      const stacks = planes[colour];
      const pixels = stacks.take(STACKS_IN_A_ROUND);
      if (pixels.length === 0) return roundFrom(colour + 1);
      const gather = (values: Float64Array): Float64Array =>
        new Float64Array(pixels.length).map((_, k) => values[pixels[k]]);
      const [b, mask] = [gather(stacks.filled), gather(stacks.trusted)];
      const count = pixels.length / (stacks.shape[0] * stacks.shape[1]);
      let latest = b;
      return (context) => ({
        problem: {
          smooth: builtIn('impulse-loss', { b, mask, eta }),
          regularizer: onEachStack(lowRank, stacks.shape, count, context),
        },
        algorithm: builtIn('forward-backward', { step: builtIn('fixed', { factor: 0.99 }) }),
        tolerance: 1e-2,
        start: b,
        cold: true,
        variableOf() {
          throw context.invalid(
            'it takes no start, since its variables are stacks of patches. Leave it out.',
          );
        },
        present(cleaned) {
          latest = cleaned;
          const x = new Float64Array(space.size);
          planes.forEach((plane, offset) => {
            const values = plane === stacks ? stacks.preview(pixels, cleaned) : plane.estimate;
            for (let i = 0; i < values.length; i++) x[i * planes.length + offset] = values[i];
          });
          return { x, shape: [...space.shape], ...(space.channels && { channels: true }), ...present?.(x) };
        },
        next() {
          stacks.put(pixels, latest);
          return roundFrom(colour);
        },
      });
    };
    return roundFrom(0)!(first);
  },
});
