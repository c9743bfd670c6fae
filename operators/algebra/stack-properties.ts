import type { Space } from '../../core/contracts/arrays.js';
import type { Operator, OperatorProperties } from '../../core/contracts/operator.js';
import { completed, type Normal } from '../properties.js';
import { sameLayout } from './product-properties.js';

/**
 * What is known of Σ Aᵢ*Aᵢ (`orthogonalColumns`) or Σ AᵢAᵢ* (`orthogonalRows`). The parts with that property
 * add up to `shift`·I, which moves every eigenvalue alike; the `others` are left over.
 */
export function gramSum(
  parts: readonly Operator[],
  side: 'orthogonalColumns' | 'orthogonalRows',
): { properties: OperatorProperties; shift: number; others: Operator[] } {
  let shift = 0;
  let otherNorm: number | undefined;
  const others: Operator[] = [];
  for (const part of parts) {
    const { [side]: constant, norm } = completed(part.properties);
    shift += constant ?? 0;
    if (constant !== undefined || norm === 0) continue;
    others.push(part);
    otherNorm = norm;
  }
  if (others.length === 0) return { properties: { [side]: shift }, shift, others };
  const norm = others.length === 1 && otherNorm !== undefined ? Math.sqrt(shift + otherNorm ** 2) : undefined;
  return { properties: { norm }, shift, others };
}

/** shift·I + Σ Aᵢ*Aᵢ, when one basis of `domain` makes every term diagonal. */
export function normalSum(parts: readonly Operator[], shift: number, domain: Space): Normal | undefined {
  const normals = parts.flatMap((part) => {
    const normal = part.properties?.normal;
    return normal && (normal.basis === 'identity' || sameLayout(part.domain, domain)) ? [normal] : [];
  });
  if (parts.length === 0 || normals.length < parts.length) return undefined;
  const { basis } = normals[0];
  if (normals.some((normal) => normal.basis !== basis)) return undefined;
  return {
    basis,
    eigenvalues() {
      const terms = normals.map((normal) => normal.eigenvalues());
      return terms[0].map((_, k) => terms.reduce((sum, term) => sum + term[k], shift));
    },
  };
}
