import type { Estimate, Setting } from '../../core/contracts/algorithm.js';
import type { BlockModel } from '../../core/contracts/problem.js';
import type { Block } from '../../core/contracts/solvers.js';
import type { Coupling } from '../../core/contracts/term.js';

/** A problem as blocks under one linear constraint, with the way back to the model's own variables. */
export interface BlockForm {
  /** This worker's blocks. */
  readonly blocks: readonly Block[];
  readonly rhs: Float64Array;
  readonly coupling?: Coupling;
  /** Where this worker's blocks stand among all of them, when several workers share the problem. */
  readonly share?: { readonly first: number; readonly total: number };
  /** Writes the model's start into the blocks, which lie end to end in `x`, and into the multiplier. */
  place(start: Setting['start'], x: Float64Array, y: Float64Array): void;
  report(x: Float64Array, y: Float64Array): Estimate;
}

export function ownBlocks({ blocks, rhs, coupling }: BlockModel): BlockForm {
  return {
    blocks,
    rhs,
    coupling,
    place(start, x, y) {
      if (start.x) x.set(start.x);
      if (start.multiplier) y.set(start.multiplier);
    },
    report: (x, multiplier) => ({ x, multiplier }),
  };
}
