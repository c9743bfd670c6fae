// Elastic-net and group-norm loops; kernels/penalties.ts documents each one. A null pointer is an absent array.
import { addProduct, at, clampPair, get, getPair, put, putPair, sumLanes } from './shared/lanes';

/** Two values, or the last one beside a zero, so that no loop needs a scalar tail. */
function read(array: usize, i: i32, n: i32): v128 {
  return i + 1 < n ? getPair(array, i) : v128.load64_zero(at(array, i));
}

function write(array: usize, i: i32, n: i32, value: v128): void {
  if (i + 1 < n) putPair(array, i, value);
  else put(array, i, f64x2.extract_lane(value, 0));
}

function weighted(factor: f64, array: usize, i: i32, n: i32): v128 {
  return array ? f64x2.mul(f64x2.splat(factor), read(array, i, n)) : f64x2.splat(factor);
}

// The elastic net that the next call works on.
let threshold: f64 = 0;
let weights: usize = 0;
let ridge: f64 = 0;
let ridgeWeights: usize = 0;
let nonnegative = false;

export function chooseElastic(t: f64, tWeights: usize, r: f64, rWeights: usize, oneSided: bool): void {
  threshold = t;
  weights = tWeights;
  ridge = r;
  ridgeWeights = rWeights;
  nonnegative = oneSided;
}

function clip(value: v128, bound: v128): v128 {
  return clampPair(value, nonnegative ? f64x2.splat(-Infinity) : f64x2.neg(bound), bound);
}

export function elasticValue(x: usize, n: i32): f64 {
  let sum = f64x2.splat(0);
  for (let i = 0; i < n; i += 2) {
    const size = f64x2.abs(read(x, i, n));
    sum = addProduct(
      sum,
      size,
      addProduct(weighted(threshold, weights, i, n), weighted(ridge / 2, ridgeWeights, i, n), size),
    );
  }
  return sumLanes(sum);
}

export function elasticProx(out: usize, x: usize, step: f64, n: i32): void {
  const uniformDamping = f64x2.splat(1 / (1 + step * ridge));
  for (let i = 0; i < n; i += 2) {
    const value = read(x, i, n);
    const shrunk = f64x2.sub(value, clip(value, weighted(step * threshold, weights, i, n)));
    if (ridgeWeights)
      write(
        out,
        i,
        n,
        f64x2.div(shrunk, f64x2.add(f64x2.splat(1), weighted(step * ridge, ridgeWeights, i, n))),
      );
    else write(out, i, n, f64x2.mul(shrunk, uniformDamping));
  }
}

export function elasticDualProx(out: usize, y: usize, step: f64, n: i32): void {
  let share = f64x2.splat(ridge > 0 ? ridge / (ridge + step) : 0);
  for (let i = 0; i < n; i += 2) {
    if (ridgeWeights) {
      const ridges = weighted(ridge, ridgeWeights, i, n);
      share = f64x2.div(ridges, f64x2.add(ridges, f64x2.splat(step)));
    }
    const value = read(y, i, n);
    const inside = clip(value, weighted(threshold, weights, i, n));
    write(out, i, n, addProduct(inside, share, f64x2.sub(value, inside)));
  }
}

export function elasticDualValue(y: usize, allowance: f64, n: i32): f64 {
  const zero = f64x2.splat(0);
  let sum = zero;
  for (let i = 0; i < n; i += 2) {
    const value = read(y, i, n);
    const excess = f64x2.abs(f64x2.sub(value, clip(value, weighted(threshold, weights, i, n))));
    const ridges = weighted(ridge, ridgeWeights, i, n);
    const forgiven = v128.and(f64x2.eq(ridges, zero), f64x2.le(excess, f64x2.splat(allowance)));
    sum = f64x2.add(sum, v128.andnot(f64x2.mul(excess, f64x2.div(excess, ridges)), forgiven));
  }
  return sumLanes(sum) / 2;
}

export function elasticDualScale(y: usize, allowance: f64, n: i32): f64 {
  const zero = f64x2.splat(0);
  let scale = f64x2.splat(1);
  for (let i = 0; i < n; i += 2) {
    const size = nonnegative ? read(y, i, n) : f64x2.abs(read(y, i, n));
    const thresholds = weighted(threshold, weights, i, n);
    const bound = v128.bitselect(thresholds, f64x2.splat(allowance), f64x2.gt(thresholds, zero));
    const outside = v128.and(f64x2.eq(weighted(ridge, ridgeWeights, i, n), zero), f64x2.gt(size, bound));
    if (v128.any_true(outside))
      scale = f64x2.pmin(scale, v128.bitselect(f64x2.div(thresholds, size), scale, outside));
  }
  return min(f64x2.extract_lane(scale, 0), f64x2.extract_lane(scale, 1));
}

export function anyBelow(x: usize, bound: f64, n: i32): bool {
  let found = f64x2.splat(0);
  for (let i = 0; i < n; i += 2) {
    const values = i + 1 < n ? getPair(x, i) : f64x2.splat(get(x, i));
    found = v128.or(found, f64x2.lt(values, f64x2.splat(bound)));
  }
  return v128.any_true(found);
}

/** The norms of the groups p and p + 1 of one block. */
function normPair(block: usize, p: i32, length: i32, inner: i32, run: i32): v128 {
  let sum = f64x2.splat(0);
  const neighbour = p + 1 < inner ? run : 0;
  for (let k = 0; k < length; k++) {
    const first = (k * inner + p) * run;
    if (neighbour === 1) {
      const values = getPair(block, first);
      sum = addProduct(sum, values, values);
    } else {
      for (let j = first; j < first + run; j++) {
        const values = f64x2(get(block, j), get(block, j + neighbour));
        sum = addProduct(sum, values, values);
      }
    }
  }
  return f64x2.sqrt(sum);
}

function scalePair(out: usize, block: usize, factors: v128, p: i32, length: i32, inner: i32, run: i32): void {
  const paired = p + 1 < inner;
  for (let k = 0; k < length; k++) {
    const first = (k * inner + p) * run;
    if (paired && run === 1) {
      putPair(out, first, f64x2.mul(factors, getPair(block, first)));
    } else {
      for (let j = first; j < first + run; j++) {
        put(out, j, f64x2.extract_lane(factors, 0) * get(block, j));
        if (paired) put(out, j + run, f64x2.extract_lane(factors, 1) * get(block, j + run));
      }
    }
  }
}

/** target / norm, or 0 for a group of zeros. */
function ratio(target: v128, norm: v128): v128 {
  return v128.andnot(f64x2.div(target, norm), f64x2.eq(norm, f64x2.splat(0)));
}

export function groupNorms(norms: usize, x: usize, outer: i32, length: i32, inner: i32, run: i32): void {
  for (let o = 0; o < outer; o++) {
    const block = at(x, o * length * inner * run);
    for (let p = 0; p < inner; p += 2)
      write(at(norms, o * inner), p, inner, normPair(block, p, length, inner, run));
  }
}

export function resizeGroups(
  out: usize,
  x: usize,
  targets: usize,
  norms: usize,
  outer: i32,
  length: i32,
  inner: i32,
  run: i32,
): void {
  for (let o = 0; o < outer; o++) {
    const start = o * length * inner * run;
    for (let p = 0; p < inner; p += 2) {
      const factors = ratio(read(at(targets, o * inner), p, inner), read(at(norms, o * inner), p, inner));
      scalePair(at(out, start), at(x, start), factors, p, length, inner, run);
    }
  }
}

function radialFactors(norms: v128, radius: f64, keepExcess: bool): v128 {
  const inside = f64x2.pmin(norms, f64x2.splat(radius));
  return ratio(keepExcess ? f64x2.sub(norms, inside) : inside, norms);
}

export function splitGroups(
  out: usize,
  x: usize,
  radius: f64,
  keepExcess: bool,
  outer: i32,
  length: i32,
  inner: i32,
  run: i32,
): void {
  for (let o = 0; o < outer; o++) {
    const source = at(x, o * length * inner * run);
    const target = at(out, o * length * inner * run);
    let p = 0;
    // The gradient of a grey image, which is most of the use, stays in registers.
    for (; length === 2 && run === 1 && p + 1 < inner; p += 2) {
      const down = getPair(source, p);
      const across = getPair(source, inner + p);
      const norms = f64x2.sqrt(addProduct(f64x2.mul(down, down), across, across));
      const factors = radialFactors(norms, radius, keepExcess);
      putPair(target, p, f64x2.mul(factors, down));
      putPair(target, inner + p, f64x2.mul(factors, across));
    }
    for (; p < inner; p += 2) {
      const norms = normPair(source, p, length, inner, run);
      scalePair(target, source, radialFactors(norms, radius, keepExcess), p, length, inner, run);
    }
  }
}
