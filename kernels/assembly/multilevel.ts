// The multilevel sweep for an elastic net; kernels/multilevel.ts documents it.
import { addProduct, at, get, getInt, getPair, put, putPair } from './shared/lanes';

// What all nodes of one sweep share.
let x: usize = 0;
let thresholds: usize = 0;
let ridges: usize = 0;
let floor: f64 = 0;
let curvature: f64 = 0;
let pulls: usize = 0;
let contrasts: usize = 0;
let twiddles: usize = 0;
let branches: usize = 0;

function swapped(pair: v128): v128 {
  return v128.shuffle<f64>(pair, pair, 1, 0);
}

/** value·D for the twiddle D at `index`, or value·conj(D). */
function turned(value: v128, index: i32, conjugate: bool): v128 {
  const cosine = v128.load64_splat(at(twiddles, index));
  const sine = v128.load64_splat(at(twiddles, index + 1));
  const cross = f64x2.mul(swapped(value), conjugate ? f64x2(1, -1) : f64x2(-1, 1));
  return addProduct(f64x2.mul(value, cosine), cross, sine);
}

/** Minimises in a real entry, and returns its change. */
function realLeaf(pull: f64, index: i32): f64 {
  const old = get(x, index);
  const target = curvature * old + pull;
  const excess = abs(target) - get(thresholds, index);
  if (excess <= 0 && old === 0) return 0;
  const next = excess <= 0 ? 0 : max(copysign(excess, target) / (curvature + get(ridges, index)), floor);
  put(x, index, next);
  return next - old;
}

function complexLeaf(pull: v128, index: i32): v128 {
  const old = getPair(x, 2 * index);
  const target = addProduct(pull, f64x2.splat(curvature), old);
  const squares = f64x2.mul(target, target);
  const squared = f64x2.extract_lane(f64x2.add(squares, swapped(squares)), 0);
  const threshold = get(thresholds, index);
  let next = f64x2.splat(0);
  if (!(squared <= threshold * threshold))
    next = f64x2.mul(target, f64x2.splat((1 - threshold / sqrt(squared)) / (curvature + get(ridges, index))));
  putPair(x, 2 * index, next);
  return f64x2.sub(next, old);
}

// The four kinds of node are types, so that each is compiled without the branches of the others.
function isFourier<Kind>(): bool {
  return isFloat<Kind>();
}

function isComplex<Kind>(): bool {
  return sizeof<Kind>() === 8;
}

type RealHadamard = i32;
type ComplexHadamard = i64;
type RealFourier = f32;
type ComplexFourier = f64;

function pairLeaf<Kind>(pull: v128, index: i32): v128 {
  if (isComplex<Kind>()) return complexLeaf(pull, index);
  return f64x2(realLeaf(f64x2.extract_lane(pull, 0), index), 0);
}

function isZero(pair: v128): bool {
  return !v128.any_true(f64x2.ne(pair, f64x2.splat(0)));
}

/** A node of two entries, whose twiddle is 1. */
function lastNode<Kind>(pull: usize, move: usize, index: i32, other: i32): bool {
  if (!isFourier<Kind>() && !isComplex<Kind>()) {
    const first = realLeaf(get(pull, 0) + get(pull, 1), index);
    const second = realLeaf(get(pull, 0) - get(pull, 1) + get(contrasts, 1) * first, other);
    putPair(move, 0, f64x2(first + second, first - second));
    return first !== 0 || second !== 0;
  }
  const upper = getPair(pull, 0);
  const lower = getPair(pull, 2);
  const p = pairLeaf<Kind>(f64x2.add(upper, lower), index);
  const q = pairLeaf<Kind>(addProduct(f64x2.sub(upper, lower), getPair(contrasts, 2), p), other);
  putPair(move, 0, f64x2.add(p, q));
  putPair(move, 2, f64x2.sub(p, q));
  return !isZero(v128.or(p, q));
}

function node<Kind>(pull: usize, move: usize, size: i32, depth: i32, index: i32): bool {
  const half = size >> 1;
  const other = index + getInt(branches, depth);
  if (half === (isFourier<Kind>() || isComplex<Kind>() ? 2 : 1))
    return lastNode<Kind>(pull, move, index, other);
  const child = at(pulls, half);

  for (let i = 0; i < half; i += 2) putPair(child, i, f64x2.add(getPair(pull, i), getPair(pull, half + i)));
  const firstMoved = node<Kind>(child, move, half, depth + 1, index);

  for (let i = 0; i < half; i += 2) {
    let rest = f64x2.sub(getPair(pull, i), getPair(pull, half + i));
    if (firstMoved) rest = addProduct(rest, getPair(contrasts, half + i), getPair(move, i));
    putPair(child, i, isFourier<Kind>() ? turned(rest, half + i, true) : rest);
  }
  const secondMoved = node<Kind>(child, at(move, half), half, depth + 1, other);
  if (!firstMoved && !secondMoved) return false;

  for (let i = 0; i < half; i += 2) {
    const p = firstMoved ? getPair(move, i) : f64x2.splat(0);
    let q = f64x2.splat(0);
    if (secondMoved)
      q = isFourier<Kind>() ? turned(getPair(move, half + i), half + i, false) : getPair(move, half + i);
    putPair(move, i, f64x2.add(p, q));
    putPair(move, half + i, f64x2.sub(p, q));
  }
  return true;
}

export function usePlan(pullLevels: usize, contrast: usize, twiddle: usize, branch: usize, w: f64): void {
  pulls = pullLevels;
  contrasts = contrast;
  twiddles = twiddle;
  branches = branch;
  curvature = w;
}

export function usePenalty(threshold: usize, ridge: usize, nonnegative: bool): void {
  thresholds = threshold;
  ridges = ridge;
  floor = nonnegative ? 0 : -Infinity;
}

/** For two entries or more. */
export function sweep(
  entries: usize,
  pull: usize,
  move: usize,
  size: i32,
  fourier: bool,
  complex: bool,
): bool {
  x = entries;
  if (fourier)
    return complex ? node<ComplexFourier>(pull, move, size, 0, 0) : node<RealFourier>(pull, move, size, 0, 0);
  return complex ? node<ComplexHadamard>(pull, move, size, 0, 0) : node<RealHadamard>(pull, move, size, 0, 0);
}
