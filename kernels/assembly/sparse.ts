// Products with compressed columns; kernels/matrix/column-kernels.ts documents each one.
// A `weights` address of 0 stands for all ones.
import { columnAt, moveCoordinate } from './shared/columns';
import { addProduct, at, get, getInt, getPair, put, sumLanes } from './shared/lanes';

function gatherPair(y: usize, rowOf: usize, p: i32): v128 {
  return v128.load64_lane(at(y, getInt(rowOf, p + 1)), v128.load64_zero(at(y, getInt(rowOf, p))), 1);
}

function dotEntries(values: usize, rowOf: usize, p: i32, end: i32, y: usize): f64 {
  let near = f64x2.splat(0);
  let far = near;
  for (; p + 4 <= end; p += 4) {
    near = addProduct(near, getPair(values, p), gatherPair(y, rowOf, p));
    far = addProduct(far, getPair(values, p + 2), gatherPair(y, rowOf, p + 2));
  }
  let sum = sumLanes(f64x2.add(near, far));
  for (; p < end; p++) sum += get(values, p) * get(y, getInt(rowOf, p));
  return sum;
}

function addEntries(values: usize, rowOf: usize, p: i32, end: i32, out: usize, factor: f64): void {
  for (; p < end; p++) {
    const target = at(out, getInt(rowOf, p));
    store<f64>(target, load<f64>(target) + factor * get(values, p));
  }
}

export function dotColumns(
  values: usize,
  rowOf: usize,
  starts: usize,
  indices: usize,
  count: i32,
  out: usize,
  y: usize,
): void {
  for (let k = 0; k < count; k++) {
    const j = getInt(indices, k);
    put(out, k, dotEntries(values, rowOf, getInt(starts, j), getInt(starts, j + 1), y));
  }
}

export function addColumns(
  values: usize,
  rowOf: usize,
  starts: usize,
  indices: usize,
  count: i32,
  out: usize,
  x: usize,
): void {
  for (let k = 0; k < count; k++) {
    if (get(x, k) === 0) continue;
    const j = getInt(indices, k);
    addEntries(values, rowOf, getInt(starts, j), getInt(starts, j + 1), out, get(x, k));
  }
}

export function squaredNorms(
  values: usize,
  rowOf: usize,
  starts: usize,
  indices: usize,
  count: i32,
  out: usize,
  weights: usize,
): void {
  for (let k = 0; k < count; k++) {
    const j = getInt(indices, k);
    let sum: f64 = 0;
    for (let p = getInt(starts, j), end = getInt(starts, j + 1); p < end; p++) {
      sum += get(values, p) * get(values, p) * (weights ? get(weights, getInt(rowOf, p)) : 1);
    }
    put(out, k, sum);
  }
}

export function addOuterProducts(
  values: usize,
  rowOf: usize,
  starts: usize,
  columns: i32,
  rows: i32,
  out: usize,
  weights: usize,
): void {
  for (let j = 0; j < columns; j++) {
    const start = getInt(starts, j);
    const weight = weights ? get(weights, j) : 1;
    for (let p = start, end = getInt(starts, j + 1); p < end; p++) {
      addEntries(values, rowOf, start, p + 1, columnAt(out, rows, getInt(rowOf, p)), weight * get(values, p));
    }
  }
}

export function sweep(
  values: usize,
  rowOf: usize,
  starts: usize,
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
    const start = getInt(starts, getInt(indices, k));
    const end = getInt(starts, getInt(indices, k) + 1);
    const product = dotEntries(values, rowOf, start, end, slope);
    const change = moveCoordinate(
      x,
      k,
      product,
      get(curvatures, k),
      get(thresholds, k),
      get(ridges, k),
      nonnegative,
    );
    if (change === 0) continue;
    largest = max(largest, (get(curvatures, k) + get(ridges, k)) * change * change);
    if (!weights) {
      addEntries(values, rowOf, start, end, slope, change);
      continue;
    }
    for (let p = start; p < end; p++) {
      const i = getInt(rowOf, p);
      put(slope, i, get(slope, i) + change * (get(weights, i) * get(values, p)));
    }
  }
  return largest;
}
