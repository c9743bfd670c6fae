// A = UᵀU with U upper triangular and column-major; kernels/matrix/cholesky.ts documents each call.
import { addColumn, columnAt, dotColumn, dotTile, TILE } from './shared/columns';
import { get, put } from './shared/lanes';

/** This many columns are finished together, so that the earlier ones are read once for all of them. */
const BLOCK = 32;

/** Finishes rows top … top + 3 of column j, given the products over the rows above them. */
function finishRows(a: usize, n: i32, top: i32, j: i32, sums: usize): bool {
  const column = columnAt(a, n, j);
  for (let i = top; i < top + 4 && i <= j; i++) {
    const earlier = columnAt(a, n, i);
    let rest = get(column, i) - get(sums, i - top);
    for (let p = top; p < i; p++) rest -= get(earlier, p) * get(column, p);
    if (i < j) put(column, i, rest / get(earlier, i));
    else if (rest > <f64>n * f64.EPSILON * abs(get(column, j))) put(column, j, sqrt(rest));
    else return false;
  }
  return true;
}

export function factor(a: usize, n: i32): bool {
  for (let block = 0; block < n; block += BLOCK) {
    const last = min(block + BLOCK, n) - 1;
    for (let i = 0; i <= last; i += 4) {
      const a1 = columnAt(a, n, min(i + 1, last));
      const a2 = columnAt(a, n, min(i + 2, last));
      const a3 = columnAt(a, n, min(i + 3, last));
      for (let j = max(block, i); j <= last; j += 2) {
        dotTile(columnAt(a, n, i), a1, a2, a3, columnAt(a, n, j), columnAt(a, n, min(j + 1, last)), i);
        if (!finishRows(a, n, i, j, TILE)) return false;
        if (j < last && !finishRows(a, n, i, j + 1, TILE + 32)) return false;
      }
    }
  }
  return true;
}

export function solve(u: usize, n: i32, b: usize): void {
  for (let j = 0; j < n; j++) {
    const column = columnAt(u, n, j);
    put(b, j, (get(b, j) - dotColumn(column, b, j)) / get(column, j));
  }
  for (let j = n - 1; j >= 0; j--) {
    const column = columnAt(u, n, j);
    put(b, j, get(b, j) / get(column, j));
    addColumn(b, -get(b, j), column, j);
  }
}
