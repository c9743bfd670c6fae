import type { Space } from './contracts/arrays.js';

/**
 * The space of arrays with a given shape.
 *
 * @example spaceOf([4, 4], { complex: true }).size; // 32
 */
export function spaceOf(
  shape: readonly number[],
  { complex = false, channels = false }: { complex?: boolean; channels?: boolean } = {},
): Space {
  const entries = shape.reduce((count, length) => count * length, 1);
  return { shape: [...shape], complex, channels, size: complex ? 2 * entries : entries };
}

/** The number of entries, a complex one counting once. */
export function entryCount(space: Space): number {
  return space.complex ? space.size / 2 : space.size;
}

/** Spaces fit when their flat arrays do, so a matrix may act on a flattened image. */
export function spacesFit(first: Space, second: Space): boolean {
  return first.size === second.size && first.complex === second.complex;
}

/** A space in words, for messages: "4 × 4 complex". */
export function spaceText(space: Space): string {
  return `${space.shape.join(' × ') || '1'}${space.complex ? ' complex' : ''}`;
}
