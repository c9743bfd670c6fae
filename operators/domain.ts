import type { Space } from '../core/contracts/arrays.js';
import type { Context } from '../core/contracts/context.js';
import { option, z } from '../core/schema.js';
import { spaceOf } from '../core/space.js';

/** The options by which an operator that has no data of its own is told its domain. */
export const domainOptions = {
  shape: option
    .shape()
    .optional()
    .describe("the shape of the input; by default that of the problem's variable"),
  complex: z.boolean().optional().describe('the input is complex'),
  channels: z.boolean().optional().describe('the last axis of the input is colour'),
};

export interface DomainOptions {
  readonly shape?: readonly number[];
  readonly complex?: boolean;
  readonly channels?: boolean;
}

export function sameShape(first: readonly number[], second: readonly number[]): boolean {
  return first.length === second.length && first.every((length, axis) => length === second[axis]);
}

/** The space that the options give. What they leave out comes from the context, or else from `fallback`. */
export function domainOf(options: DomainOptions, context: Context, fallback?: Space): Space {
  const known = context.knownSpace ?? fallback;
  const shape = options.shape ?? (known ?? context.space).shape;
  return spaceOf(shape, {
    complex: options.complex ?? known?.complex,
    channels: options.channels ?? (known && sameShape(known.shape, shape) && known.channels),
  });
}

/** The lengths of every axis but colour. */
export function gridOf({ shape, channels }: Space): readonly number[] {
  return channels ? shape.slice(0, -1) : shape;
}

/** The number of float64 values at one point of the grid: its colours, twice over when complex. */
export function valuesPerPoint({ shape, complex, channels }: Space): number {
  return (channels ? shape[shape.length - 1] : 1) * (complex ? 2 : 1);
}

/** A space with the number type and colours of `space`, on another grid. */
export function onGrid(grid: readonly number[], space: Space): Space {
  return spaceOf(space.channels ? [...grid, ...space.shape.slice(-1)] : grid, space);
}
