import type { Context } from '../../core/contracts/context.js';
import type { PosedProblem } from '../../core/contracts/problem.js';
import type { Term } from '../../core/contracts/term.js';
import { option, z } from '../../core/schema.js';
import { spaceText } from '../../core/space.js';
import { builtIn } from '../../core/spec.js';
import { defineProblemWith } from '../define.js';
import { shaped } from '../imaging/image.js';
import { linearizeWarps, type LinearizedWarps } from './linearized-warps.js';
import { MATRIX_TOLERANCE } from './observed.js';
import { splitFields, splitOf, type SplitFields } from './split.js';
import { composed, cornerMove, GENERATORS, stepped, type Affine, type Family } from './warp.js';

export interface AlignImagesFields extends SplitFields {
  /**
   * Six numbers [a, b, c, d, e, f] for each image: column x and row y of its aligned window lie at column
   * ax + by + c and row dx + ey + f of the image.
   */
  readonly transforms: Float64Array;
}

/** The default window's share of each side, which leaves it room to move. */
const WINDOW_SHARE = 0.8;
/** While the images still move, a round need only point the way. */
const ROUGH_TOLERANCE = 1e-2;

const options = z.strictObject({
  images: option.array().describe('grey images of one thing: count × height × width'),
  transform: z
    .enum(Object.keys(GENERATORS) as Family[])
    .default('affine')
    .describe('how the images may differ'),
  window: z
    .array(z.int().min(3))
    .length(2)
    .readonly()
    .optional()
    .describe('[height, width] of the central part that is compared; 80% by default'),
  ...splitFields,
  precision: z
    .number()
    .positive()
    .default(0.05)
    .describe('the images have settled when a round moves none by more pixels than this'),
  maxRounds: z.int().positive().default(100).describe('the most linearisations'),
});

type Data = z.output<typeof options>;

interface Round {
  readonly number: number;
  /** From each centred window into its image. */
  readonly maps?: readonly Affine[];
  /** The last round moved the images by less than the precision. */
  readonly settled?: boolean;
}

/**
 * Holds the sum of the images' steps at 0: moving all windows alike aligns nothing, and would draw them to a blank
 * part of the images. It states no conjugate, since a bound on one round's objective is none on the alignment's.
 */
function withoutCommonMove({ operator: { domain }, stepsOf }: LinearizedWarps, context: Context): Term {
  const order = domain.shape[1];
  const unitSteps = Array.from({ length: order }, (_, j) =>
    stepsOf(new Float64Array(domain.size).map((_, i) => Number(i % order === j))),
  );
  const A = unitSteps.map((_, k) => {
    const row = new Float64Array(domain.size).map((_, i) => unitSteps[i % order][Math.floor(i / order)][k]);
    context.vector.scale(row, 1 / context.vector.norm(row), row);
    return row;
  });
  const { prox } = context.term(builtIn('affine-set', { A, b: new Float64Array(order) }), domain);
  return { properties: { convex: true }, value: () => 0, prox };
}

function poseRound(data: Data, round: Round, context: Context): PosedProblem {
  const images = context.keep(['images', data.images], (kept) => kept.array(data.images, 'images'));
  const [count, height, width] = images.space.shape;
  if (images.space.complex || images.space.channels || images.space.shape.length !== 3 || count < 2)
    throw context.invalid(
      `images must be two or more grey images, count × height × width, but it is ${spaceText(images.space)}.`,
    );
  const window =
    data.window ??
    [height, width].map((side) => Math.max(3, side - 2 * Math.round((side * (1 - WINDOW_SHARE)) / 2)));
  if (window[0] > height || window[1] > width)
    throw context.invalid(
      `the window is ${window.join(' × ')}, but the images are only ${height} × ${width}.`,
    );

  const maps = round.maps ?? new Array<Affine>(count).fill([1, 0, (width - 1) / 2, 0, 1, (height - 1) / 2]);
  const warps = linearizeWarps(images, maps, window, GENERATORS[data.transform], context);
  const { rows, norms, operator } = warps;
  const { size } = operator.range;
  const pixels = size / count;
  const matrix = { data: rows, space: operator.range };
  const { lowRank, sparse, algorithm } = splitOf(matrix, data, context);
  const inImageUnits = (part: Float64Array): Float64Array =>
    part.map((value, i) => value * norms[Math.floor(i / pixels)]);
  const toCentre = [1, 0, (1 - window[1]) / 2, 0, 1, (1 - window[0]) / 2];
  const last = round.settled || round.number === data.maxRounds;
  return {
    problem: {
      blocks: [{ fn: lowRank }, { fn: sparse }, { fn: withoutCommonMove(warps, context), operator }],
      rhs: shaped(matrix),
    },
    algorithm: algorithm(3),
    tolerance: round.settled ? MATRIX_TOLERANCE : ROUGH_TOLERANCE,
    cold: true,
    present: (x): Partial<AlignImagesFields> & { x: Float64Array; shape: number[] } => ({
      x: inImageUnits(rows),
      shape: [count, ...window],
      lowRank: inImageUnits(x.subarray(0, size)),
      sparse: inImageUnits(x.subarray(size, 2 * size)),
      rank: lowRank.rank(x.subarray(0, size)),
      transforms: Float64Array.from(maps.flatMap((map) => composed(map, toCentre))),
    }),
    next({ blocks }) {
      if (last) return undefined;
      const moves = warps.stepsOf(blocks![2]).map(stepped);
      const following = {
        number: round.number + 1,
        maps: maps.map((map, i) => composed(map, moves[i])),
        settled: moves.every((move) => cornerMove(move, window) <= data.precision),
      };
      return (next) => poseRound(data, following, next);
    },
    outcome: () => (round.settled ? 'converged' : 'max-iterations'),
  };
}

/**
 * Aligns images of one thing despite shadows and occlusions: it minimises ‖L‖_* + λ‖S‖₁ subject to L + S = the
 * warped images, each of unit norm, over L, S and the warps. Each round linearises the warps, so it finds a local
 * optimum, from a few pixels away. x is the aligned images. Peng, Ganesh, Wright, Xu and Ma, "RASL: Robust alignment
 * by sparse and low-rank decomposition for linearly correlated images".
 *
 * @example const { x, shape, transforms } = await alignImages({ images, transform: 'rigid' }).solve();
 */
export const alignImages = defineProblemWith<AlignImagesFields>()({
  name: 'align-images',
  summary: 'Warps a batch of images until it is low rank plus sparse.',
  options,
  create: (data, context) => poseRound(data, { number: 1 }, context),
});
