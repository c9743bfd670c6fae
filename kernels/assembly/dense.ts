// Products with a column-major matrix; kernels/matrix/column-kernels.ts documents each one.
// A `weights` address of 0 stands for all ones.
import { addColumn, columnAt, dotColumn, dotTile, moveCoordinate, TILE } from './shared/columns';
import { addProduct, at, get, getInt, getPair, put, putPair, sumLanes } from './shared/lanes';

/** A Gram matrix is summed over stretches of this many rows, so that a block of columns stays in cache. */
const GRAM_ROWS = 512;
const GRAM_COLUMNS = 96;
const WEIGHTED_PAIR = memory.data(2 * GRAM_ROWS * 8, 16);

function dotFour(out: usize, a0: usize, a1: usize, a2: usize, a3: usize, y: usize, rows: i32): void {
  let s0 = f64x2.splat(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  const end = (<usize>(rows & ~1)) << 3;
  for (let p: usize = 0; p < end; p += 16) {
    const pair = v128.load(y + p);
    s0 = addProduct(s0, v128.load(a0 + p), pair);
    s1 = addProduct(s1, v128.load(a1 + p), pair);
    s2 = addProduct(s2, v128.load(a2 + p), pair);
    s3 = addProduct(s3, v128.load(a3 + p), pair);
  }
  const odd = rows & 1;
  put(out, 0, sumLanes(s0) + (odd ? load<f64>(a0 + end) * load<f64>(y + end) : 0));
  put(out, 1, sumLanes(s1) + (odd ? load<f64>(a1 + end) * load<f64>(y + end) : 0));
  put(out, 2, sumLanes(s2) + (odd ? load<f64>(a2 + end) * load<f64>(y + end) : 0));
  put(out, 3, sumLanes(s3) + (odd ? load<f64>(a3 + end) * load<f64>(y + end) : 0));
}

function chosen(values: usize, rows: i32, indices: usize, k: i32): usize {
  return columnAt(values, rows, getInt(indices, k));
}

export function dotColumns(values: usize, rows: i32, indices: usize, count: i32, out: usize, y: usize): void {
  let k = 0;
  for (; k + 4 <= count; k += 4) {
    const a0 = chosen(values, rows, indices, k);
    const a1 = chosen(values, rows, indices, k + 1);
    const a2 = chosen(values, rows, indices, k + 2);
    dotFour(at(out, k), a0, a1, a2, chosen(values, rows, indices, k + 3), y, rows);
  }
  for (; k < count; k++) put(out, k, dotColumn(chosen(values, rows, indices, k), y, rows));
}

/** The non-zero coefficients, and the addresses of their columns, that wait for a group of four. */
const FACTORS = memory.data(32, 16);
const WAITING = memory.data(16, 16);

function addWaitingFour(out: usize, rows: i32): void {
  const a0 = load<usize>(WAITING);
  const a1 = load<usize>(WAITING, 4);
  const a2 = load<usize>(WAITING, 8);
  const a3 = load<usize>(WAITING, 12);
  const c0 = v128.load64_splat(FACTORS);
  const c1 = v128.load64_splat(FACTORS, 8);
  const c2 = v128.load64_splat(FACTORS, 16);
  const c3 = v128.load64_splat(FACTORS, 24);
  const end = (<usize>(rows & ~1)) << 3;
  for (let p: usize = 0; p < end; p += 16) {
    const near = addProduct(f64x2.mul(c0, v128.load(a0 + p)), c1, v128.load(a1 + p));
    const far = addProduct(f64x2.mul(c2, v128.load(a2 + p)), c3, v128.load(a3 + p));
    v128.store(out + p, f64x2.add(v128.load(out + p), f64x2.add(near, far)));
  }
  if (rows & 1) {
    const near = get(FACTORS, 0) * load<f64>(a0 + end) + get(FACTORS, 1) * load<f64>(a1 + end);
    const far = get(FACTORS, 2) * load<f64>(a2 + end) + get(FACTORS, 3) * load<f64>(a3 + end);
    store<f64>(out + end, load<f64>(out + end) + (near + far));
  }
}

export function addColumns(values: usize, rows: i32, indices: usize, count: i32, out: usize, x: usize): void {
  let waiting = 0;
  for (let k = 0; k < count; k++) {
    if (get(x, k) === 0) continue;
    put(FACTORS, waiting, get(x, k));
    store<usize>(WAITING + 4 * waiting, chosen(values, rows, indices, k));
    if (++waiting < 4) continue;
    addWaitingFour(out, rows);
    waiting = 0;
  }
  for (let k = 0; k < waiting; k++) addColumn(out, get(FACTORS, k), load<usize>(WAITING + 4 * k), rows);
}

function weightedSquares(a: usize, weights: usize, rows: i32): f64 {
  let sum = f64x2.splat(0);
  let i = 0;
  for (; i + 2 <= rows; i += 2) {
    const pair = getPair(a, i);
    sum = addProduct(sum, f64x2.mul(pair, pair), getPair(weights, i));
  }
  return sumLanes(sum) + (i < rows ? get(a, i) * get(a, i) * get(weights, i) : 0);
}

export function squaredNorms(
  values: usize,
  rows: i32,
  indices: usize,
  count: i32,
  out: usize,
  weights: usize,
): void {
  for (let k = 0; k < count; k++) {
    const a = chosen(values, rows, indices, k);
    put(out, k, weights ? weightedSquares(a, weights, rows) : dotColumn(a, a, rows));
  }
}

/** out += factor·weights ⊙ a */
function addWeighted(out: usize, factor: f64, a: usize, weights: usize, rows: i32): void {
  const factors = f64x2.splat(factor);
  let i = 0;
  for (; i + 2 <= rows; i += 2) {
    putPair(out, i, addProduct(getPair(out, i), factors, f64x2.mul(getPair(weights, i), getPair(a, i))));
  }
  if (i < rows) put(out, i, get(out, i) + factor * (get(weights, i) * get(a, i)));
}

function weighted(slot: i32, a: usize, weights: usize, rows: i32): usize {
  const out = at(WEIGHTED_PAIR, slot * GRAM_ROWS);
  memory.fill(out, 0, (<usize>rows) << 3);
  addWeighted(out, 1, a, weights, rows);
  return out;
}

export function addGram(
  values: usize,
  rows: i32,
  indices: usize,
  count: i32,
  out: usize,
  weights: usize,
): void {
  const last = count - 1;
  for (let top = 0; top < rows; top += GRAM_ROWS) {
    const height = min(GRAM_ROWS, rows - top);
    const stretch = at(values, top);
    for (let block = 0; block < count; block += GRAM_COLUMNS) {
      for (let j = block; j < count; j += 2) {
        // Tiles at the edges repeat the last column, and those products are dropped.
        let b0 = chosen(stretch, rows, indices, j);
        let b1 = chosen(stretch, rows, indices, min(j + 1, last));
        if (weights) {
          b0 = weighted(0, b0, at(weights, top), height);
          b1 = weighted(1, b1, at(weights, top), height);
        }
        for (let i = block; i <= j && i < block + GRAM_COLUMNS; i += 4) {
          const a0 = chosen(stretch, rows, indices, i);
          const a1 = chosen(stretch, rows, indices, min(i + 1, last));
          const a2 = chosen(stretch, rows, indices, min(i + 2, last));
          dotTile(a0, a1, a2, chosen(stretch, rows, indices, min(i + 3, last)), b0, b1, height);
          addTile(at(columnAt(out, count, j), i), TILE, j + 1 - i);
          if (j < last) addTile(at(columnAt(out, count, j + 1), i), TILE + 32, j + 2 - i);
        }
      }
    }
  }
}

function addTile(out: usize, sums: usize, room: i32): void {
  if (room < 4) {
    for (let i = 0; i < room; i++) put(out, i, get(out, i) + get(sums, i));
    return;
  }
  v128.store(out, f64x2.add(v128.load(out), v128.load(sums)));
  v128.store(out, f64x2.add(v128.load(out, 16), v128.load(sums, 16)), 16);
}

export function sweep(
  values: usize,
  rows: i32,
  indices: usize,
  count: i32,
  x: usize,
  slope: usize,
  curvatures: usize,
  thresholds: usize,
  ridges: usize,
  nonnegative: bool,
  weights: usize,
): f64 {
  let largest: f64 = 0;
  for (let k = 0; k < count; k++) {
    const a = chosen(values, rows, indices, k);
    const curvature = get(curvatures, k);
    const ridge = get(ridges, k);
    const product = dotColumn(a, slope, rows);
    const change = moveCoordinate(x, k, product, curvature, get(thresholds, k), ridge, nonnegative);
    if (change === 0) continue;
    if (weights) addWeighted(slope, change, a, weights, rows);
    else addColumn(slope, change, a, rows);
    largest = max(largest, (curvature + ridge) * change * change);
  }
  return largest;
}
