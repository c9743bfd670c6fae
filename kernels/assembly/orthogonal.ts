// Reflections and rotations; kernels/decompositions/orthogonal-kernels.ts documents each one.
import { addProduct, at, get, getPair, put, putPair, sumLanes } from './shared/lanes';

/** A row of a strip is eight values. */
const ROW_BYTES: usize = 64;

function subtractProduct(from: v128, a: v128, b: v128): v128 {
  return f64x2.sub(from, f64x2.mul(a, b));
}

export function reflectStrip(strip: usize, normal: usize, length: i32): void {
  const end = at(normal, length);
  let sum0 = f64x2.splat(0);
  let sum1 = sum0;
  let sum2 = sum0;
  let sum3 = sum0;
  for (let entry = normal, row = strip; entry < end; entry += 8, row += ROW_BYTES) {
    const factor = v128.load64_splat(entry);
    sum0 = addProduct(sum0, factor, v128.load(row));
    sum1 = addProduct(sum1, factor, v128.load(row, 16));
    sum2 = addProduct(sum2, factor, v128.load(row, 32));
    sum3 = addProduct(sum3, factor, v128.load(row, 48));
  }
  for (let entry = normal, row = strip; entry < end; entry += 8, row += ROW_BYTES) {
    const factor = v128.load64_splat(entry);
    v128.store(row, subtractProduct(v128.load(row), factor, sum0));
    v128.store(row, subtractProduct(v128.load(row, 16), factor, sum1), 16);
    v128.store(row, subtractProduct(v128.load(row, 32), factor, sum2), 32);
    v128.store(row, subtractProduct(v128.load(row, 48), factor, sum3), 48);
  }
}

/** Rotates two entries of a row with those below, which are in `carried`; returns the upper ones unstored. */
function rotatePair(upper: usize, carried: v128, cosine: v128, sine: v128): v128 {
  const pair = v128.load(upper);
  v128.store(upper, addProduct(f64x2.mul(sine, pair), cosine, carried), ROW_BYTES);
  return subtractProduct(f64x2.mul(cosine, pair), sine, carried);
}

export function rotateStrip(strip: usize, rotations: usize, count: i32): void {
  let entry = at(rotations, 3 * count);
  while (entry > rotations) {
    // The rotations of one sweep climb row by row, so the row that two of them share stays in registers.
    let index = load<f64>(entry - 24);
    let row = strip + <usize>(<i32>index + 1) * ROW_BYTES;
    let carried0 = v128.load(row);
    let carried1 = v128.load(row, 16);
    let carried2 = v128.load(row, 32);
    let carried3 = v128.load(row, 48);
    do {
      entry -= 24;
      row -= ROW_BYTES;
      index -= 1;
      const cosine = v128.load64_splat(entry, 8);
      const sine = v128.load64_splat(entry, 16);
      carried0 = inline.always(rotatePair(row, carried0, cosine, sine));
      carried1 = inline.always(rotatePair(row + 16, carried1, cosine, sine));
      carried2 = inline.always(rotatePair(row + 32, carried2, cosine, sine));
      carried3 = inline.always(rotatePair(row + 48, carried3, cosine, sine));
    } while (entry > rotations && load<f64>(entry - 24) === index);
    v128.store(row, carried0);
    v128.store(row, carried1, 16);
    v128.store(row, carried2, 32);
    v128.store(row, carried3, 48);
  }
}

/** The work of `updateSymmetric` on the entries i … end − 1 of row i. */
function updateEntries(image: usize, row: usize, v: usize, w: usize, u: usize, i: i32, end: i32): void {
  let sum: f64 = 0;
  for (let j = i; j < end; j++) {
    const entry = get(row, j) - get(v, i) * get(w, j) - get(w, i) * get(v, j);
    put(row, j, entry);
    sum += entry * get(u, j);
    if (j > i) put(image, j, get(image, j) + entry * get(u, i));
  }
  put(image, i, get(image, i) + sum);
}

export function updateSymmetric(
  image: usize,
  a: usize,
  v: usize,
  w: usize,
  u: usize,
  first: i32,
  n: i32,
): void {
  memory.fill(image, 0, at(0, n));
  let i = first;
  if ((n - i) & 1) {
    updateEntries(image, at(a, i * n), v, w, u, i, n);
    i++;
  }
  for (; i < n; i += 2) {
    const upper = at(a, i * n);
    const lower = at(upper, n);
    updateEntries(image, upper, v, w, u, i, i + 2);
    updateEntries(image, lower, v, w, u, i + 1, i + 2);
    const vUpper = f64x2.splat(get(v, i));
    const vLower = f64x2.splat(get(v, i + 1));
    const wUpper = f64x2.splat(get(w, i));
    const wLower = f64x2.splat(get(w, i + 1));
    const uUpper = f64x2.splat(get(u, i));
    const uLower = f64x2.splat(get(u, i + 1));
    let upperSum = f64x2.splat(0);
    let lowerSum = upperSum;
    for (let j = i + 2; j < n; j += 2) {
      const vPair = getPair(v, j);
      const wPair = getPair(w, j);
      const above = subtractProduct(subtractProduct(getPair(upper, j), vUpper, wPair), wUpper, vPair);
      putPair(upper, j, above);
      const below = subtractProduct(subtractProduct(getPair(lower, j), vLower, wPair), wLower, vPair);
      putPair(lower, j, below);
      putPair(image, j, addProduct(addProduct(getPair(image, j), above, uUpper), below, uLower));
      const uPair = getPair(u, j);
      upperSum = addProduct(upperSum, above, uPair);
      lowerSum = addProduct(lowerSum, below, uPair);
    }
    put(image, i, get(image, i) + sumLanes(upperSum));
    put(image, i + 1, get(image, i + 1) + sumLanes(lowerSum));
  }
}
