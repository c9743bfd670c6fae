import type { Context } from '../../core/contracts/context.js';
import { z } from '../../core/schema.js';

/** The number of blocks, or their sizes. */
export type Partition = number | readonly number[];

export const partitionOption = (what: string): z.ZodOptional<z.ZodType<Partition, Partition>> =>
  z
    .union([z.int().positive(), z.array(z.int().positive()).min(1)])
    .describe(`the number or the sizes of the blocks that the ${what} are split into`)
    .optional();

/** The [start, end) of each block; a number gives blocks of nearly equal size, and at most one for each item. */
export function rangesOf(
  partition: Partition,
  total: number,
  what: string,
  context: Pick<Context, 'invalid'>,
): [start: number, end: number][] {
  if (typeof partition === 'number') {
    const count = Math.min(partition, total);
    return Array.from({ length: count }, (_, i) => [
      Math.floor((i * total) / count),
      Math.floor(((i + 1) * total) / count),
    ]);
  }
  let end = 0;
  const ranges = partition.map((size): [number, number] => [end, (end += size)]);
  if (end !== total)
    throw context.invalid(`the sizes in partition add up to ${end}, but there are ${total} ${what}.`);
  return ranges;
}
