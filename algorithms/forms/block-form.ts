import type { Estimate, Setting } from '../../core/contracts/algorithm.js';
import type { Context } from '../../core/contracts/context.js';
import type { BlockModel } from '../../core/contracts/problem.js';
import type { Block } from '../../core/contracts/solvers.js';
import type { Coupling } from '../../core/contracts/term.js';
import { unsuitable } from '../../core/needs.js';
import { dealt, type Range } from '../../core/partition.js';
import { COMMUNICATOR } from '../../core/services.js';

/** A problem as blocks under one linear constraint, with the way back to the model's own variables. */
export interface BlockForm {
  /** This worker's blocks. */
  readonly blocks: readonly Block[];
  readonly rhs: Float64Array;
  readonly coupling?: Coupling;
  /** Where this worker's blocks stand among all of them, when several workers share the problem. */
  readonly share?: { readonly first: number; readonly total: number };
  /** Set where the workers split the constraint's rows, and not the blocks. The form then knows its own scale. */
  readonly byRows?: { readonly typical: () => number; readonly penalty: () => number };
  /** Writes the model's start into the blocks, which lie end to end in `x`, and into the multiplier. */
  place(start: Setting['start'], x: Float64Array, y: Float64Array): void;
  report(x: Float64Array, y: Float64Array): Estimate;
}

/**
 * This worker's blocks of a form that has them all. Its `report` gathers x from the workers, which only events
 * and certificates ask for. Blocks of other workers need only their size.
 */
export function shareOfForm(
  whole: Omit<BlockForm, 'blocks'>,
  blocks: readonly (Block | number)[],
  [first, end]: Range,
  context: Context,
): BlockForm {
  const communicator = context.service(COMMUNICATOR);
  if (communicator.size === 1) return { ...whole, blocks: blocks as Block[] };
  if (whole.coupling) throw unsuitable(context, 'all blocks on one worker for a coupling');
  const sizeUpTo = (count: number): number =>
    blocks
      .slice(0, count)
      .reduce<number>(
        (sum, block) => sum + (typeof block === 'number' ? block : block.operator.domain.size),
        0,
      );
  const all = context.allocate(sizeUpTo(blocks.length));
  const mine = all.subarray(sizeUpTo(first), sizeUpTo(end));
  return {
    rhs: whole.rhs,
    blocks: blocks.slice(first, end) as Block[],
    share: { first, total: blocks.length },
    place(start, x, y) {
      whole.place(start, all, y);
      x.set(mine);
    },
    report(x, y) {
      communicator.gather(x).reduce((offset, part) => (all.set(part, offset), offset + part.length), 0);
      return whole.report(all, y);
    },
  };
}

export function ownBlocks({ blocks, rhs, coupling }: BlockModel, context: Context): BlockForm {
  const whole: Omit<BlockForm, 'blocks'> = {
    rhs,
    coupling,
    place(start, x, y) {
      if (start.x) x.set(start.x);
      if (start.multiplier) y.set(start.multiplier);
    },
    report: (x, multiplier) => ({ x, multiplier }),
  };
  return shareOfForm(whole, blocks, dealt(blocks.length, context.service(COMMUNICATOR)), context);
}
