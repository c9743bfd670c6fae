import { pairUp } from './complex-pairs.js';
import { scaleRow, type Factors } from './factors.js';

/** A map that pulls neighbouring values this much further apart is taken to split a tie. */
const JUMP = 1e3;

/**
 * out = U diag(after) Vᵀ by the full SVD x = U diag(before) Vᵀ, which is right for any matrix.
 * `map` fills `after` from `before`, and returns how many leading entries of it count.
 */
export function mapBySvd(
  out: Float64Array,
  x: Float64Array,
  { dense, layout, longVectors, shortVectors }: Factors,
  { before, after }: { before: Float64Array; after: Float64Array },
  map: () => number,
): void {
  const { rows, columns, wide } = layout;
  const [left, right] = wide ? [shortVectors, longVectors] : [longVectors, shortVectors];
  let kept = 0;
  dense.svd(before, { left, right }, x, rows, columns, () => (kept = map()));
  const splitsTie = (value: number, i: number): boolean =>
    i > 0 && Math.abs(after[i - 1] - value) > JUMP * (before[i - 1] - before[i]);
  if (layout.space.complex && after.some(splitsTie)) {
    pairUp({ data: left, length: rows }, { data: right, length: columns }, kept);
  }
  for (let i = 0; i < kept; i++) scaleRow(shortVectors, layout.short, i, after[i]);
  dense.multiply(out, left, right, { rows, columns, inner: kept, transposeA: true });
}
