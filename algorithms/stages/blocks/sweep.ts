// One sweep serves every ADMM: the methods differ in what each block is shown, and in when the pull is updated.
import { after, inTurn } from '../../../core/after.js';
import type { Stage } from '../../../core/contracts/algorithm.js';
import type { Spec } from '../../../core/contracts/plugin.js';
import type { BlockSolver, BlockStep } from '../../../core/contracts/solvers.js';
import { within } from '../../../core/model/resolve.js';
import { option, z } from '../../../core/schema.js';
import { builtIn } from '../../../core/spec.js';
import { stage } from '../../../core/stage.js';
import { ENERGY, IMAGES, MOVES, type BlockState } from './state.js';

/** One block solver for all blocks, or one for each; `null` leaves a block to the default. */
export type Solvers = Spec | readonly (Spec | null)[];

export const solverOption = z
  .union([z.array(option.spec('block-solver').nullable()), option.spec('block-solver')])
  .describe("a block solver, or one for each block; by default each block's properties decide")
  .optional();

/** A number for all blocks, or one for each. */
export type PerBlock = number | readonly number[];

export const perBlockOption = (description: string): z.ZodOptional<z.ZodType<PerBlock, PerBlock>> =>
  z
    .union([z.number().positive(), z.array(z.number().positive())])
    .describe(`${description}, for all blocks or for each`)
    .optional();

/** This worker's share of an option that is given for all blocks or for each. */
export function forEachBlock<Value>(
  { blocks, share, context }: BlockState,
  name: string,
  value: Value | readonly Value[],
): Value[] {
  if (!Array.isArray(value)) return blocks.map(() => value as Value);
  if (value.length !== share.total)
    throw context.invalid(`${name} has ${value.length} entries, but there are ${share.total} blocks.`);
  return value.slice(share.first, share.first + blocks.length) as Value[];
}

export function blockSolvers(
  state: BlockState,
  given: Solvers | undefined,
  fallback: (index: number) => Spec = () => builtIn('automatic'),
): BlockSolver[] {
  return forEachBlock<Spec | null | undefined>(state, 'solver', given).map((spec, i) => {
    const block = state.blocks[i];
    return within(`blocks[${state.share.first + i}]`, () =>
      state.context.plugin('block-solver', spec ?? fallback(i), block, block.operator.domain),
    );
  });
}

/** Begins an iteration: the newest point becomes the last, and pull = y + lookahead·β·residual. */
export function predict(lookahead = 1): Stage<BlockState> {
  return stage(({ slots, pull, penalty, newest, measured, context }) => {
    const { current, last } = slots;
    slots.current = last;
    slots.last = current;
    context.vector.combine(pull, 1, current.y, lookahead * penalty, current.residual);
    current.parts.forEach((part, i) => (newest[i] = part));
    measured.fill(0);
  });
}

export interface SweepOptions {
  /** The blocks [start, end) of all workers' blocks; all of them by default. A negative index counts from the end. */
  readonly range?: readonly [start: number, end?: number];
  /** How much of each block's move the later blocks see: 1 is Gauss-Seidel, and 0 is Jacobi. */
  readonly feedback: number;
  /** Changes the plain step of block i: pull, penalty β, no damping. */
  readonly prepare?: (step: BlockStep, i: number) => void;
  readonly finish?: (i: number) => void;
}

/** Steps each block of the range from its last value, at one Aᵢ and one Aᵢ* apiece. */
export function sweep(
  state: BlockState,
  solvers: readonly BlockSolver[],
  { range = [0], feedback, prepare, finish }: SweepOptions,
): Stage<BlockState> {
  const { blocks, share, slots, pull, measured, communicator, context } = state;
  const { vector } = context;
  const [start, end] = [range[0], range[1] ?? share.total].map((index) =>
    index < 0 ? index + share.total : index,
  );
  const step: BlockStep = { x: pull, pull, slope: undefined, penalty: 0, damping: 0, centre: pull };
  const shared = feedback !== 0 && communicator.size > 1 ? context.allocate(pull.length) : undefined;
  const gains = blocks.map(({ operator }) => lazyNorm(() => context.norm(operator) || 1));

  const record = (i: number): void => {
    const { current, last } = slots;
    const [image, lastImage] = [current.images[i], last.images[i]];
    blocks[i].operator.apply(image, current.parts[i]);
    state.newest[i] = current.parts[i];
    const { exact, stiffness } = solvers[i];
    const imageMove = vector.squaredDistance(image, lastImage);
    const standIn = exact ? 0 : (stiffness?.(step.penalty) ?? step.penalty * gains[i]() ** 2);
    const weight = standIn + step.damping;
    const move = weight > 0 ? vector.squaredDistance(current.parts[i], last.parts[i]) : 0;
    measured[MOVES] += state.penalty ** 2 * imageMove + (move === 0 ? 0 : (weight / gains[i]()) ** 2 * move);
    measured[IMAGES] += vector.dot(image, image);
    measured[ENERGY] += weight * move + (exact ? step.penalty * imageMove : 0);
    if (shared) vector.combine(shared, 1, image, -1, lastImage);
    else if (feedback !== 0) vector.addDifference(pull, pull, feedback * state.penalty, image, lastImage);
    finish?.(i);
  };

  const update = (i: number): unknown => {
    step.x = step.centre = slots.last.parts[i];
    step.penalty = state.penalty;
    step.damping = 0;
    step.slope = undefined;
    prepare?.(step, i);
    return after(solvers[i].solve(slots.current.parts[i], step), () => record(i));
  };

  const visit = (offset: number): unknown => {
    const i = start + offset - share.first;
    const mine = i >= 0 && i < blocks.length;
    if (!shared) return mine ? update(i) : undefined;
    // The other workers learn of the move through a sum to which they add nothing.
    return after(mine ? update(i) : shared.fill(0), () => {
      communicator.sum(shared);
      vector.combine(pull, 1, pull, feedback * state.penalty, shared);
    });
  };
  return stage(() => inTurn(end - start, visit));
}

/** An exact block needs no norm, and a norm can cost a hundred products. */
function lazyNorm(compute: () => number): () => number {
  let norm: number | undefined;
  return () => (norm ??= compute());
}

/** A linearized solver for each block, with the given steps or else its default one. */
export function linearizedSolvers(state: BlockState, steps: PerBlock | undefined): BlockSolver[] {
  const given = forEachBlock<number | undefined>(state, 'steps', steps);
  return blockSolvers(state, undefined, (i) => builtIn('linearized', { step: given[i] }));
}
