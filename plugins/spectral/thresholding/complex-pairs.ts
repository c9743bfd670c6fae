/** Real vectors of one length, stored as rows; neighbouring entries are read as one complex number. */
export interface Rows {
  readonly data: Float64Array;
  readonly length: number;
}

/** Row `to` −= (real + i·imaginary)·row `from`. */
function subtractMultiple(
  { data, length }: Rows,
  to: number,
  from: number,
  real: number,
  imaginary: number,
): void {
  for (let i = to * length, j = from * length; j < (from + 1) * length; i += 2, j += 2) {
    data[i] -= real * data[j] - imaginary * data[j + 1];
    data[i + 1] -= real * data[j + 1] + imaginary * data[j];
  }
}

function rowNorm({ data, length }: Rows, row: number): number {
  let squares = 0;
  for (let i = row * length; i < (row + 1) * length; i++) squares += data[i] ** 2;
  return Math.sqrt(squares);
}

/** Swaps two rows, and divides the one that arrives at `to` by `norm`. */
function promote({ data, length }: Rows, to: number, from: number, norm: number): void {
  for (let i = 0; i < length; i++) {
    const entry = data[from * length + i];
    data[from * length + i] = data[to * length + i];
    data[to * length + i] = entry / norm;
  }
}

/**
 * Rearranges the first `count` singular vectors of an embedded complex matrix so that they come as v, iv.
 * Where two complex singular values tie, the real SVD returns any basis of four dimensions, and a prox that
 * keeps one of the two would otherwise keep a part of each. This is Gram-Schmidt over the complex numbers.
 */
export function pairUp(left: Rows, right: Rows, count: number): void {
  const sides = [left, right];
  const { data, length } = right;
  for (let chosen = 0; chosen < count / 2; chosen++) {
    let best = chosen;
    for (let row = chosen + 1; row < 2 * chosen + 2; row++) {
      if (rowNorm(right, row) > rowNorm(right, best)) best = row;
    }
    const norm = rowNorm(right, best);
    for (const side of sides) promote(side, chosen, best, norm);
    for (let row = chosen + 1; row < count; row++) {
      let real = 0;
      let imaginary = 0;
      for (let i = row * length, j = chosen * length; i < (row + 1) * length; i += 2, j += 2) {
        real += data[j] * data[i] + data[j + 1] * data[i + 1];
        imaginary += data[j] * data[i + 1] - data[j + 1] * data[i];
      }
      for (const side of sides) subtractMultiple(side, row, chosen, real, imaginary);
    }
  }
  for (const side of sides) {
    for (let row = count - 2; row >= 0; row -= 2) {
      side.data.copyWithin(row * side.length, (row / 2) * side.length, (row / 2 + 1) * side.length);
      side.data.fill(0, (row + 1) * side.length, (row + 2) * side.length);
      subtractMultiple(side, row + 1, row, 0, -1);
    }
  }
}
