// Groups of consecutive entries, as the group and sparse-group penalties read and use them.
import type { ArrayInput, Space } from '../../core/contracts/arrays.js';
import type { Context } from '../../core/contracts/context.js';
import { option } from '../../core/schema.js';
import { entryCount, spaceOf } from '../../core/space.js';
import { realElastic } from './elastic-term.js';
import { onNorms, type Grouping, type Penalty } from './magnitudes.js';
import { readWeights } from './weights.js';

export const groupOptions = {
  weight: option.weight(),
  groupSizes: option.array('vector').describe('the number of entries in each group, in order'),
  groupWeights: option.array('vector').optional().describe("a factor ≥ 0 on each group's norm; 1 by default"),
};

export interface Groups {
  readonly space: Space;
  /** Group g holds the entries bounds[g] … bounds[g + 1] − 1. */
  readonly bounds: Int32Array;
  readonly weights: Float64Array | undefined;
}

export function readGroups(
  context: Context,
  groupSizes: ArrayInput,
  groupWeights: ArrayInput | undefined,
): Groups {
  const sizes = readWeights(context, groupSizes, 'groupSizes', undefined).data;
  const bad = sizes.findIndex((size) => !Number.isInteger(size) || size < 1);
  if (bad >= 0)
    throw context.invalid(`groupSizes[${bad}] is ${sizes[bad]}, but it must be a whole number, at least 1.`);
  const total = sizes.reduce((sum, size) => sum + size, 0);
  const space = context.knownSpace ?? spaceOf([total]);
  if (total !== entryCount(space)) {
    throw context.invalid(
      `groupSizes add up to ${total}, but there are ${entryCount(space)} entries. Put every entry in one group.`,
    );
  }
  const bounds = new Int32Array(sizes.length + 1);
  sizes.forEach((size, g) => (bounds[g + 1] = bounds[g] + size));
  const weights =
    groupWeights && readWeights(context, groupWeights, 'groupWeights', sizes.length, 'groups').data;
  return { space, bounds, weights };
}

function groupingOf(bounds: Int32Array): Grouping {
  const count = bounds.length - 1;
  return {
    count,
    norms: (norms, x) => {
      for (let g = 0; g < count; g++) {
        let sum = 0;
        for (let i = bounds[g]; i < bounds[g + 1]; i++) sum += x[i] * x[i];
        norms[g] = Math.sqrt(sum);
      }
    },
    resize: (out, x, targets, norms) => {
      for (let g = 0; g < count; g++) {
        const factor = norms[g] === 0 ? 0 : targets[g] / norms[g];
        for (let i = bounds[g]; i < bounds[g + 1]; i++) out[i] = factor * x[i];
      }
    },
  };
}

/** threshold·Σ weights_g‖x_g‖₂ on real values. */
export function sumOfGroupNorms(context: Context, { bounds, weights }: Groups, threshold: number): Penalty {
  const weightedSum = realElastic(context, { threshold, weights, ridge: 0, nonnegative: false });
  // What holds of the sum over the groups, such as symmetry, need not hold over the entries.
  return { ...onNorms(context, groupingOf(bounds), weightedSum), properties: undefined };
}
