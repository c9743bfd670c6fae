// The geometry of a space's axes, colour aside.
import type { Space } from '../../core/contracts/arrays.js';
import type { Context } from '../../core/contracts/context.js';
import { z } from '../../core/schema.js';
import { spaceText } from '../../core/space.js';
import { gridOf } from '../domain.js';
import { NOWHERE } from './gather.js';

/** The lengths of the axes that an operator works along. */
export function axesOf(domain: Space, context: Context): readonly number[] {
  const grid = gridOf(domain);
  if (grid.length > 0) return grid;
  throw context.invalid(`the input, of shape ${spaceText(domain)}, has no axis but colour.`);
}

/** The size of the space, then the distance between neighbours along each axis, in float64 values. */
export function stridesOf(space: Space): number[] {
  let stride = space.size;
  return [stride, ...gridOf(space).map((length) => (stride /= length))];
}

/** An option that is one whole number for every axis, or a list of one for each. */
export function perAxisOption(
  least: number,
): z.ZodType<number | readonly number[], number | readonly number[]> {
  return z.union([z.int().min(least), z.array(z.int().min(least)).readonly()], {
    error: `expected a whole number of at least ${least}, or a list of them`,
  });
}

export function perAxis(
  value: number | readonly number[],
  name: string,
  domain: Space,
  context: Context,
): readonly number[] {
  const grid = axesOf(domain, context);
  if (typeof value === 'number') return grid.map(() => value);
  if (value.length === grid.length) return value;
  throw context.invalid(
    `${name} is [${value.join(', ')}], but an input of shape ${spaceText(domain)} needs one number, or a list of ${grid.length}.`,
  );
}

/** For each point of the grid `to`, a point of the grid `from`, found one axis at a time; or NOWHERE. */
export function gridSources(
  from: readonly number[],
  to: readonly number[],
  sourceAlong: (axis: number, position: number) => number,
): Int32Array {
  let sources = Int32Array.of(0);
  for (const [axis, length] of to.entries()) {
    const along = Int32Array.from({ length }, (_, position) => sourceAlong(axis, position));
    const outer = sources;
    sources = new Int32Array(outer.length * length).map((_, i) => {
      const line = outer[Math.floor(i / length)];
      const position = along[i % length];
      return line === NOWHERE || position === NOWHERE ? NOWHERE : line * from[axis] + position;
    });
  }
  return sources;
}
