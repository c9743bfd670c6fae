// What follows from an operator's declared properties. A multiple of the identity is diagonal in every basis,
// so A*A = c·I is declared as `orthogonalColumns` and never as a `normal` in one of them.
import type { Operator, OperatorProperties } from '../core/contracts/operator.js';

export type Normal = NonNullable<OperatorProperties['normal']>;

/** An operator each of whose results is a multiple of one entry, so that A*DA is diagonal whenever D is. */
export interface EntrywiseOperator extends Operator {
  readonly entrywise: true;
}

/** The properties without those that are undefined, and with those that the rest imply. */
export function completed(properties: OperatorProperties = {}): OperatorProperties {
  const { identity } = properties;
  const squared = identity === undefined ? undefined : identity ** 2;
  const orthogonalColumns = properties.orthogonalColumns ?? squared;
  const orthogonalRows = properties.orthogonalRows ?? squared;
  const tight = orthogonalColumns ?? orthogonalRows;
  const norm = tight === undefined ? properties.norm : Math.sqrt(tight);
  // Solvers divide by the other constants, so the zero operator declares none of them.
  if (norm === 0) return { norm };
  const normal = orthogonalColumns === undefined ? properties.normal : undefined;
  const all = { ...properties, orthogonalColumns, orthogonalRows, normal, norm: norm ?? normOf(normal) };
  return Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined));
}

function normOf(normal: Normal | undefined): number | undefined {
  return normal && Math.sqrt(normal.eigenvalues().reduce((largest, value) => Math.max(largest, value), 0));
}

/** The properties of an operator whose A*A is the diagonal matrix with these entries. */
export function diagonalNormal(eigenvalues: Float64Array): OperatorProperties {
  // The squared sizes of phase factors exp(iθ) agree only to rounding.
  const rounding = 8 * Number.EPSILON * eigenvalues[0];
  return eigenvalues.every((value) => Math.abs(value - eigenvalues[0]) <= rounding)
    ? { orthogonalColumns: eigenvalues[0] }
    : { normal: { basis: 'identity', eigenvalues: () => eigenvalues.slice() } };
}

/** a·b, when both are known. */
export function times(a: number | undefined, b: number | undefined): number | undefined {
  return a === undefined || b === undefined ? undefined : a * b;
}

export function scaledNormal(normal: Normal | undefined, factor: number): Normal | undefined {
  return (
    normal && { basis: normal.basis, eigenvalues: () => normal.eigenvalues().map((value) => factor * value) }
  );
}

/** The properties of factor·A. */
export function scaledProperties(
  properties: OperatorProperties | undefined,
  factor: number,
): OperatorProperties {
  const inner = completed(properties);
  if (factor === 1) return inner;
  if (factor === 0) return { norm: 0 };
  return completed({
    norm: times(inner.norm, Math.abs(factor)),
    identity: times(inner.identity, factor),
    orthogonalColumns: times(inner.orthogonalColumns, factor ** 2),
    orthogonalRows: times(inner.orthogonalRows, factor ** 2),
    normal: scaledNormal(inner.normal, factor ** 2),
  });
}
