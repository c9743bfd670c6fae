import type { Context } from '../../core/contracts/context.js';
import type { Shard } from '../../core/contracts/operator.js';
import { dealt, rangesOf, type Partition, type Range } from '../../core/partition.js';
import { z } from '../../core/schema.js';
import { COMMUNICATOR } from '../../core/services.js';

export const partitionOption = (what: string): z.ZodOptional<z.ZodType<Partition, Partition>> =>
  z
    .union([z.int().positive(), z.array(z.int().positive()).min(1)])
    .describe(`the number or the sizes of the blocks that the ${what} are split into`)
    .optional();

/**
 * Splits `total` items into blocks, and says which of the blocks are this worker's. Without a partition there
 * are `fallback` blocks, or one for each worker if those are more. No block may straddle two shards.
 */
export function shareOut(
  total: number,
  what: string,
  partition: Partition | undefined,
  fallback: number | undefined,
  shard: Shard | undefined,
  context: Context,
): { ranges: Range[]; mine: Range } {
  const communicator = context.service(COMMUNICATOR);
  const wanted = rangesOf(
    partition ?? (fallback === undefined ? 1 : Math.max(fallback, communicator.size)),
    total,
    what,
  );
  if (!shard) return { ranges: wanted, mine: dealt(wanted.length, communicator) };
  const cuts = [...new Set([...wanted.flat(), ...shard.bounds])].sort((first, second) => first - second);
  const ranges = cuts.slice(1).map((end, i): Range => [cuts[i], end]);
  if (partition !== undefined && ranges.length > wanted.length) {
    context.warn(
      'partition-refined',
      `blocks that two workers' shards share were cut in two, which makes ${ranges.length} of ${wanted.length}.`,
    );
  }
  return {
    ranges,
    mine: [cuts.indexOf(shard.bounds[communicator.rank]), cuts.indexOf(shard.bounds[communicator.rank + 1])],
  };
}
