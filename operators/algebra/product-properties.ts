import type { Space } from '../../core/contracts/arrays.js';
import type { Operator, OperatorProperties } from '../../core/contracts/operator.js';
import { entryCount } from '../../core/space.js';
import { gridOf, sameShape } from '../domain.js';
import { completed, diagonalNormal, scaledNormal, scaledProperties, times } from '../properties.js';

/** An operator without its products. */
export type Outline = Pick<Operator, 'domain' | 'range' | 'properties'>;

/** Whether a basis means the same on both spaces. */
export function sameLayout(first: Space, second: Space): boolean {
  return sameShape(first.shape, second.shape) && first.channels === second.channels;
}

/** The values at the opposite frequencies: entry k of the result is entry −k. */
function mirrored(values: Float64Array, space: Space): Float64Array {
  let stride = entryCount(space);
  for (const length of gridOf(space)) {
    const step = (stride /= length);
    values = values.map((_, i, all) => {
      const k = Math.floor(i / step) % length;
      return k === 0 ? all[i] : all[i + (length - 2 * k) * step];
    });
  }
  return values;
}

/** What is special about LU and LU* when L*L is diagonal, as for a mask or weights after a transform U. */
function weightedTransform(
  left: OperatorProperties,
  { domain, range, properties }: Outline,
): OperatorProperties {
  const { transform } = properties ?? {};
  if (!transform || left.normal?.basis !== 'identity') return {};
  const { basis, inverse } = transform;
  // The DCT alone has an inverse that is not a reordering of itself.
  if (basis === 'cosine' ? inverse : basis === 'fourier' && !range.complex) return {};
  if (basis !== 'fourier' || (domain.complex && !inverse)) return { normal: { ...left.normal, basis } };

  const weights = left.normal.eigenvalues();
  const opposite = mirrored(weights, domain);
  if (domain.complex) return { normal: { basis, eigenvalues: () => opposite.slice() } };
  // Real data tie each frequency to its opposite; rows stay orthogonal only if no such pair is seen twice.
  const unpaired = weights.every((weight, k) => weight === 0 || opposite[k] === 0);
  return {
    normal: { basis, eigenvalues: () => weights.map((weight, k) => (weight + opposite[k]) / 2) },
    orthogonalRows: unpaired ? times(left.orthogonalRows, 0.5) : undefined,
  };
}

/** R*(L*L)R for a diagonal L*L and an entrywise R: it is diagonal, so its product with ones shows all of it. */
function weightedEntries(
  left: OperatorProperties,
  { domain, range, apply, adjoint }: Operator,
): OperatorProperties {
  if (left.normal?.basis !== 'identity') return {};
  const weights = left.normal.eigenvalues();
  const width = domain.complex ? 2 : 1;
  const entries = new Float64Array(domain.size).map((_, i) => (i % width === 0 ? 1 : 0));
  const image = new Float64Array(range.size);
  apply(image, entries);
  adjoint(
    entries,
    image.map((value, i) => value * weights[range.complex ? i >> 1 : i]),
  );
  return diagonalNormal(entries.filter((_, i) => i % width === 0));
}

/** The properties of LR, where R acts first. */
export function productProperties(first: Outline, second: Operator): OperatorProperties {
  const left = completed(first.properties);
  const right = completed(second.properties);
  if (left.norm === 0 || right.norm === 0) return { norm: 0 };
  if (left.identity !== undefined && sameLayout(first.range, second.range))
    return scaledProperties(right, left.identity);
  if (right.identity !== undefined && sameLayout(first.domain, second.domain))
    return scaledProperties(left, right.identity);

  const isometry = left.orthogonalColumns;
  // Otherwise the product of the norms is only a bound, and may be far too large.
  const normsMultiply = isometry !== undefined || right.orthogonalRows !== undefined;
  const special = ('entrywise' in second ? weightedEntries : weightedTransform)(left, second);
  return completed({
    identity: times(left.identity, right.identity),
    orthogonalColumns: special.orthogonalColumns ?? times(isometry, right.orthogonalColumns),
    orthogonalRows: special.orthogonalRows ?? times(left.orthogonalRows, right.orthogonalRows),
    normal: isometry === undefined ? special.normal : scaledNormal(right.normal, isometry),
    norm: normsMultiply ? times(left.norm, right.norm) : undefined,
  });
}
