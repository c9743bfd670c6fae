import type { Workspace } from '../workspace.js';

/** Writes exp(2πi·numerator/denominator) as entry `index` of a complex array. Both are whole and not negative. */
export function putRoot(table: Float64Array, index: number, numerator: number, denominator: number): void {
  // Whole quarter turns come off exactly, so that the rounded angle is at most π/4.
  const quarters = Math.round((4 * numerator) / denominator);
  const angle = (Math.PI / 2) * ((4 * numerator - quarters * denominator) / denominator);
  const cosine = Math.cos(angle);
  const sine = Math.sin(angle);
  const sign = quarters & 2 ? -1 : 1;
  table[2 * index] = sign * (quarters & 1 ? -sine : cosine);
  table[2 * index + 1] = sign * (quarters & 1 ? cosine : sine);
}

/** The complex numbers exp(2πi·numerator(k)/denominator) for k = 0 … count − 1. */
export function rootTable(
  workspace: Workspace,
  count: number,
  numerator: (k: number) => number,
  denominator: number,
): Float64Array {
  const table = workspace.allocate(2 * count, { zeroed: false });
  for (let k = 0; k < count; k++) putRoot(table, k, numerator(k), denominator);
  return table;
}
