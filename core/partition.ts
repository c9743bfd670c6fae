import type { Communicator } from './contracts/services.js';
import { InputError } from './errors.js';

/** The number of blocks, or their sizes. */
export type Partition = number | readonly number[];

export type Range = readonly [start: number, end: number];

/** How many blocks the parallel methods make of a matrix by default, unless there are more workers than that. */
export const DEFAULT_PARTS = { columns: 4, rows: 2 };

/** The range of each block; a number gives blocks of nearly equal size, and at most one for each item. */
export function rangesOf(partition: Partition, total: number, what: string): Range[] {
  if (typeof partition === 'number') {
    const size = Math.min(partition, total);
    return Array.from({ length: size }, (_, rank) => dealt(total, { rank, size }));
  }
  let end = 0;
  const ranges = partition.map((size): Range => [end, (end += size)]);
  if (end !== total)
    throw new InputError(`The sizes in partition add up to ${end}, but there are ${total} ${what}.`);
  return ranges;
}

/** The consecutive items that fall to one worker. */
export function dealt(total: number, { rank, size }: Pick<Communicator, 'rank' | 'size'>): Range {
  return [Math.floor((rank * total) / size), Math.floor(((rank + 1) * total) / size)];
}
