import type { Conjugate } from '../../core/contracts/term.js';

/** How far, relative to its own size, a point may lie outside a domain and still count as inside. */
export const ROUNDING = 1e-12;

/** 0 when size ≤ bound up to rounding, and Infinity when not. NaN stays NaN. */
export function indicator(size: number, bound: number): number {
  if (Number.isNaN(size)) return NaN;
  return size <= bound * (1 + ROUNDING) ? 0 : Infinity;
}

/** The conjugate of radius·‖·‖: the indicator of the ball of that radius in the dual norm. */
export function dualBall(
  radius: number,
  dualNorm: (y: Float64Array) => number,
): Required<Pick<Conjugate, 'value' | 'scale'>> {
  return {
    value: (y) => indicator(dualNorm(y), radius),
    scale: (y) => {
      const size = dualNorm(y);
      return size <= radius ? 1 : radius / size;
    },
  };
}
