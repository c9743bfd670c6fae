// Entrywise steps and reductions; kernels/vector.ts documents each one.
import { addProduct, clampPair, get, getPair, put, putPair, sumLanes } from './shared/lanes';

export function scale(out: usize, a: f64, x: usize, n: i32): void {
  const av = f64x2.splat(a);
  let i = 0;
  for (; i + 2 <= n; i += 2) putPair(out, i, f64x2.mul(av, getPair(x, i)));
  if (i < n) put(out, i, a * get(x, i));
}

export function combine(out: usize, a: f64, x: usize, b: f64, y: usize, n: i32): void {
  const av = f64x2.splat(a);
  const bv = f64x2.splat(b);
  let i = 0;
  for (; i + 4 <= n; i += 4) {
    putPair(out, i, addProduct(f64x2.mul(av, getPair(x, i)), bv, getPair(y, i)));
    putPair(out, i + 2, addProduct(f64x2.mul(av, getPair(x, i + 2)), bv, getPair(y, i + 2)));
  }
  for (; i < n; i++) put(out, i, a * get(x, i) + b * get(y, i));
}

export function addDifference(out: usize, z: usize, a: f64, x: usize, y: usize, n: i32): void {
  const av = f64x2.splat(a);
  let i = 0;
  for (; i + 2 <= n; i += 2) {
    putPair(out, i, addProduct(getPair(z, i), av, f64x2.sub(getPair(x, i), getPair(y, i))));
  }
  if (i < n) put(out, i, get(z, i) + a * (get(x, i) - get(y, i)));
}

export function multiply(out: usize, x: usize, y: usize, n: i32): void {
  let i = 0;
  for (; i + 2 <= n; i += 2) putPair(out, i, f64x2.mul(getPair(x, i), getPair(y, i)));
  if (i < n) put(out, i, get(x, i) * get(y, i));
}

export function clamp(out: usize, x: usize, lower: f64, upper: f64, n: i32): void {
  const low = f64x2.splat(lower);
  const high = f64x2.splat(upper);
  let i = 0;
  for (; i + 2 <= n; i += 2) putPair(out, i, clampPair(getPair(x, i), low, high));
  if (i < n) put(out, i, min(max(get(x, i), lower), upper));
}

export function shrink(out: usize, x: usize, threshold: f64, n: i32): void {
  const low = f64x2.splat(-threshold);
  const high = f64x2.splat(threshold);
  let i = 0;
  for (; i + 2 <= n; i += 2) {
    const value = getPair(x, i);
    putPair(out, i, f64x2.sub(value, clampPair(value, low, high)));
  }
  if (i < n) put(out, i, get(x, i) - min(max(get(x, i), -threshold), threshold));
}

export function dot(x: usize, y: usize, n: i32): f64 {
  let first = f64x2.splat(0);
  let second = first;
  let i = 0;
  for (; i + 4 <= n; i += 4) {
    first = addProduct(first, getPair(x, i), getPair(y, i));
    second = addProduct(second, getPair(x, i + 2), getPair(y, i + 2));
  }
  let sum = sumLanes(f64x2.add(first, second));
  for (; i < n; i++) sum += get(x, i) * get(y, i);
  return sum;
}

export function squaredDistance(x: usize, y: usize, n: i32): f64 {
  let near = f64x2.splat(0);
  let far = near;
  let i = 0;
  for (; i + 4 <= n; i += 4) {
    const first = f64x2.sub(getPair(x, i), getPair(y, i));
    const second = f64x2.sub(getPair(x, i + 2), getPair(y, i + 2));
    near = addProduct(near, first, first);
    far = addProduct(far, second, second);
  }
  let sum = sumLanes(f64x2.add(near, far));
  for (; i < n; i++) sum += (get(x, i) - get(y, i)) * (get(x, i) - get(y, i));
  return sum;
}

export function dotDifferences(a: usize, b: usize, c: usize, d: usize, n: i32): f64 {
  let sum = f64x2.splat(0);
  let i = 0;
  for (; i + 2 <= n; i += 2) {
    sum = addProduct(sum, f64x2.sub(getPair(a, i), getPair(b, i)), f64x2.sub(getPair(c, i), getPair(d, i)));
  }
  return sumLanes(sum) + (i < n ? (get(a, i) - get(b, i)) * (get(c, i) - get(d, i)) : 0);
}

export function sumAbs(x: usize, n: i32): f64 {
  let sum = f64x2.splat(0);
  let i = 0;
  for (; i + 2 <= n; i += 2) sum = f64x2.add(sum, f64x2.abs(getPair(x, i)));
  return sumLanes(sum) + (i < n ? abs(get(x, i)) : 0);
}

export function maxAbs(x: usize, n: i32): f64 {
  let largest = f64x2.splat(0);
  // pmax drops NaN, so a running sum carries it instead.
  let sum = largest;
  let i = 0;
  for (; i + 2 <= n; i += 2) {
    const size = f64x2.abs(getPair(x, i));
    largest = f64x2.pmax(largest, size);
    sum = f64x2.add(sum, size);
  }
  if (isNaN(sumLanes(sum))) return NaN;
  return max(max(f64x2.extract_lane(largest, 0), f64x2.extract_lane(largest, 1)), i < n ? abs(get(x, i)) : 0);
}
