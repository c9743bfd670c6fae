import type { Conjugate } from '../../core/contracts/term.js';

/** A point that misses a set by this fraction of the sizes involved counts as inside. */
export const ROUNDING = 1e-9;

/** 0 when a constraint's `excess` is only the rounding of numbers of the given size, else Infinity; NaN stays. */
export function indicator(excess: number, size: number): number {
  if (Number.isNaN(excess)) return NaN;
  return excess <= ROUNDING * size && excess < Infinity ? 0 : Infinity;
}

/** A conjugate whose domain is a cone, which no shrinking short of 0 brings a point into. */
export function onCone(conjugate: Conjugate): Conjugate {
  return { ...conjugate, scale: (y) => (conjugate.value(y) === Infinity ? 0 : 1) };
}
