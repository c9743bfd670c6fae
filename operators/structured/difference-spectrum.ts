import type { Space } from '../../core/contracts/arrays.js';
import type { OperatorProperties } from '../../core/contracts/operator.js';
import { entryCount } from '../../core/space.js';
import { completed } from '../properties.js';

/**
 * The norm and the normal operator of first differences along some axes. Each adds 4 sin²(πk/2n) to the
 * eigenvalue of cosine k, or 4 sin²(πk/n) to that of frequency k when the edges wrap round.
 */
export function differenceProperties(
  domain: Space,
  axes: readonly number[],
  periodic: boolean,
): OperatorProperties {
  const { shape } = domain;
  const along = (length: number, k: number): number =>
    4 * Math.sin((Math.PI * k) / (periodic ? length : 2 * length)) ** 2;
  const largest = (length: number): number => along(length, periodic ? length >> 1 : length - 1);
  const eigenvalues = (): Float64Array => {
    const sums = new Float64Array(entryCount(domain));
    for (const axis of axes) {
      const terms = Float64Array.from({ length: shape[axis] }, (_, k) => along(shape[axis], k));
      const step = shape.slice(axis + 1).reduce((product, length) => product * length, 1);
      for (let i = 0; i < sums.length; i++) sums[i] += terms[Math.floor(i / step) % terms.length];
    }
    return sums;
  };
  return completed({
    norm: Math.sqrt(axes.reduce((sum, axis) => sum + largest(shape[axis]), 0)),
    normal: { basis: periodic ? 'fourier' : 'cosine', eigenvalues },
  });
}
