// Steps on contiguous columns, shared by the dense, sparse and Cholesky kernels. Loops count in bytes.
import { addProduct, at, get, put, sumLanes } from './lanes';

export function columnAt(values: usize, rows: i32, column: i32): usize {
  return values + ((<usize>rows * <usize>column) << 3);
}

export function dotColumn(a: usize, y: usize, rows: i32): f64 {
  let s0 = f64x2.splat(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  const end = at(a, rows);
  for (; a + 64 <= end; a += 64, y += 64) {
    s0 = addProduct(s0, v128.load(a), v128.load(y));
    s1 = addProduct(s1, v128.load(a, 16), v128.load(y, 16));
    s2 = addProduct(s2, v128.load(a, 32), v128.load(y, 32));
    s3 = addProduct(s3, v128.load(a, 48), v128.load(y, 48));
  }
  for (; a + 16 <= end; a += 16, y += 16) s0 = addProduct(s0, v128.load(a), v128.load(y));
  const sum = sumLanes(f64x2.add(f64x2.add(s0, s1), f64x2.add(s2, s3)));
  return a < end ? sum + load<f64>(a) * load<f64>(y) : sum;
}

/** out += factor·a */
export function addColumn(out: usize, factor: f64, a: usize, rows: i32): void {
  const factors = f64x2.splat(factor);
  const end = at(a, rows);
  for (; a + 64 <= end; a += 64, out += 64) {
    v128.store(out, addProduct(v128.load(out), factors, v128.load(a)));
    v128.store(out, addProduct(v128.load(out, 16), factors, v128.load(a, 16)), 16);
    v128.store(out, addProduct(v128.load(out, 32), factors, v128.load(a, 32)), 32);
    v128.store(out, addProduct(v128.load(out, 48), factors, v128.load(a, 48)), 48);
  }
  for (; a + 16 <= end; a += 16, out += 16)
    v128.store(out, addProduct(v128.load(out), factors, v128.load(a)));
  if (a < end) store<f64>(out, load<f64>(out) + factor * load<f64>(a));
}

/** Where `dotTile` leaves its results: ⟨aᵢ, bⱼ⟩ is entry 4j + i. */
export const TILE = memory.data(64, 16);

/** The eight products of four columns with two: as many sums as fit in the registers of x86. */
export function dotTile(a0: usize, a1: usize, a2: usize, a3: usize, b0: usize, b1: usize, rows: i32): void {
  let s0 = f64x2.splat(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  let t0 = s0;
  let t1 = s0;
  let t2 = s0;
  let t3 = s0;
  const end = (<usize>(rows & ~1)) << 3;
  for (let p: usize = 0; p < end; p += 16) {
    const first = v128.load(b0 + p);
    const second = v128.load(b1 + p);
    let a = v128.load(a0 + p);
    s0 = addProduct(s0, a, first);
    t0 = addProduct(t0, a, second);
    a = v128.load(a1 + p);
    s1 = addProduct(s1, a, first);
    t1 = addProduct(t1, a, second);
    a = v128.load(a2 + p);
    s2 = addProduct(s2, a, first);
    t2 = addProduct(t2, a, second);
    a = v128.load(a3 + p);
    s3 = addProduct(s3, a, first);
    t3 = addProduct(t3, a, second);
  }
  let near = sumEach(s0, s1);
  let far = sumEach(s2, s3);
  let nextNear = sumEach(t0, t1);
  let nextFar = sumEach(t2, t3);
  if (rows & 1) {
    const low = f64x2(load<f64>(a0 + end), load<f64>(a1 + end));
    const high = f64x2(load<f64>(a2 + end), load<f64>(a3 + end));
    near = addProduct(near, low, v128.load64_splat(b0 + end));
    far = addProduct(far, high, v128.load64_splat(b0 + end));
    nextNear = addProduct(nextNear, low, v128.load64_splat(b1 + end));
    nextFar = addProduct(nextFar, high, v128.load64_splat(b1 + end));
  }
  v128.store(TILE, near);
  v128.store(TILE, far, 16);
  v128.store(TILE, nextNear, 32);
  v128.store(TILE, nextFar, 48);
}

/** The sums of the lanes of a and of b, as a pair. */
function sumEach(a: v128, b: v128): v128 {
  return f64x2.add(v128.shuffle<f64>(a, b, 0, 2), v128.shuffle<f64>(a, b, 1, 3));
}

/** Moves coordinate k of a sweep to its minimum, given ⟨aⱼ, q⟩, and returns the change. */
export function moveCoordinate(
  x: usize,
  k: i32,
  slope: f64,
  curvature: f64,
  threshold: f64,
  ridge: f64,
  nonnegative: bool,
): f64 {
  const old = get(x, k);
  const pull = curvature * old - slope;
  let next: f64 = 0;
  // Written so that NaN passes the test and carries through.
  if (!((nonnegative ? pull : abs(pull)) <= threshold) && curvature + ridge !== 0) {
    next = (pull - copysign(threshold, pull)) / (curvature + ridge);
  }
  put(x, k, next);
  return next - old;
}
