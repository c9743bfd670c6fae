// Total variation row by row. An image has `rows` rows of `width` values, and neighbours in a row are `step`
// apart. `work` holds four sums, then three rows of width + step values: one of zeros and two for x̄.
// That of a band has a fourth, which keeps the x̄ of its first row.
//
// Each loop is compiled twice: for pairs (v128), and for the last value of an odd row (f64), which travels with a
// zero that adds nothing to any sum. It runs over the bytes `start` … `end` of the row.
import { addProduct, at, clampPair, get, put, sumLanes } from './shared/lanes';

const SUMS = 4;

function read<Lanes>(address: usize): v128 {
  if (sizeof<Lanes>() === 8) return v128.load64_zero(address);
  return v128.load(address);
}

function write<Lanes>(address: usize, value: v128): void {
  if (sizeof<Lanes>() === 8) store<f64>(address, f64x2.extract_lane(value, 0));
  else v128.store(address, value);
}

function squares(u: v128, v: v128): v128 {
  return addProduct(f64x2.mul(u, u), v, v);
}

function addTo(work: usize, sum: i32, lanes: v128): void {
  put(work, sum, get(work, sum) + sumLanes(lanes));
}

/** A row of ∇*y. */
function pullRow(out: usize, y: usize, work: usize, row: i32, rows: i32, width: i32, step: i32): void {
  const above = row > 0 ? at(y, (row - 1) * width) : at(work, SUMS);
  const below = row + 1 < rows ? at(y, row * width) : at(work, SUMS);
  const right = at(y, (rows + row) * width);
  const left = at(right, -step);
  const last = width - step;
  const pairsEnd = step + (max(last - step, 0) & ~1);
  for (let j = 0; j < step; j++) put(out, j, get(above, j) - get(below, j) - (last > 0 ? get(right, j) : 0));
  for (let j = at(0, step), end = at(0, pairsEnd); j < end; j += 16) {
    const vertical = f64x2.sub(v128.load(above + j), v128.load(below + j));
    v128.store(out + j, f64x2.add(vertical, f64x2.sub(v128.load(left + j), v128.load(right + j))));
  }
  for (let j = pairsEnd; j < width; j++)
    put(out, j, get(above, j) - get(below, j) + (get(left, j) - (j < last ? get(right, j) : 0)));
}

/** Repeats the last pixel of a row beyond its end, which makes the difference there zero. */
function extend(line: usize, width: i32, step: i32): void {
  for (let j = width; j < width + step; j++) put(line, j, get(line, j - step));
}

/** Steps a row of x, and turns `line` from its pull into x̄. */
function primalRow<Lanes>(
  start: usize,
  end: usize,
  line: usize,
  x: usize,
  centre: usize,
  work: usize,
  tau: f64,
  share: f64,
  theta: f64,
): void {
  const taus = f64x2.splat(tau);
  const shares = f64x2.splat(share);
  const thetas = f64x2.splat(theta);
  let moves = f64x2.splat(0);
  let pulls = moves;
  for (let j = start; j < end; j += 16) {
    const pull = read<Lanes>(line + j);
    const old = read<Lanes>(x + j);
    const moved = f64x2.sub(old, f64x2.mul(taus, pull));
    const next = addProduct(moved, shares, f64x2.sub(read<Lanes>(centre + j), moved));
    const move = f64x2.sub(next, old);
    write<Lanes>(x + j, next);
    write<Lanes>(line + j, addProduct(next, thetas, move));
    moves = addProduct(moves, move, move);
    pulls = addProduct(pulls, pull, pull);
  }
  addTo(work, 0, moves);
  addTo(work, 1, pulls);
}

function dualRow<Lanes>(
  start: usize,
  end: usize,
  down: usize,
  along: usize,
  line: usize,
  right: usize,
  below: usize,
  work: usize,
  sigma: f64,
  radius: f64,
  isotropic: bool,
): void {
  const sigmas = f64x2.splat(sigma);
  const upper = f64x2.splat(radius);
  const floor = f64x2.splat(isotropic ? max(radius, f64.MIN_NORMAL_VALUE) : -radius);
  let changes = f64x2.splat(0);
  let slopes = changes;
  for (let j = start; j < end; j += 16) {
    const here = read<Lanes>(line + j);
    let u = f64x2.sub(read<Lanes>(below + j), here);
    let v = f64x2.sub(read<Lanes>(right + j), here);
    slopes = f64x2.add(slopes, squares(u, v));
    const oldDown = read<Lanes>(down + j);
    const oldAlong = read<Lanes>(along + j);
    u = addProduct(oldDown, sigmas, u);
    v = addProduct(oldAlong, sigmas, v);
    if (isotropic) {
      const factor = f64x2.div(upper, f64x2.pmax(f64x2.sqrt(squares(u, v)), floor));
      u = f64x2.mul(u, factor);
      v = f64x2.mul(v, factor);
    } else {
      u = clampPair(u, floor, upper);
      v = clampPair(v, floor, upper);
    }
    write<Lanes>(down + j, u);
    write<Lanes>(along + j, v);
    changes = f64x2.add(changes, squares(f64x2.sub(u, oldDown), f64x2.sub(v, oldAlong)));
  }
  addTo(work, 2, changes);
  addTo(work, 3, slopes);
}

function lineOf(work: usize, line: i32, width: i32, step: i32): usize {
  return at(work, SUMS + line * (width + step));
}

/** Steps a row of y, given x̄ in that row and below it. */
function stepDual(
  y: usize,
  line: usize,
  below: usize,
  sums: usize,
  sumsStep: usize,
  row: i32,
  rows: i32,
  width: i32,
  step: i32,
  isotropic: bool,
  radius: f64,
  sigma: f64,
): void {
  const even = at(0, width & ~1);
  const down = at(y, row * width);
  const along = at(down, rows * width);
  const right = at(line, step);
  sums += 2 * <usize>row * sumsStep;
  dualRow<v128>(0, even, down, along, line, right, below, sums, sigma, radius, isotropic);
  dualRow<f64>(
    even,
    at(0, width),
    down,
    along,
    line,
    right,
    below,
    sums + sumsStep,
    sigma,
    radius,
    isotropic,
  );
}

/**
 * Sweeps the band of rows `first` … `last` − 1. x runs one row ahead of y, so each reads what it would in two whole
 * passes. The band below needs the last row of y as it was, so that is left to `seam`.
 * Each loop adds to four sums, which lie `sumsStep` bytes after those of the loop before it.
 */
export function sweep(
  x: usize,
  y: usize,
  centre: usize,
  work: usize,
  rows: i32,
  width: i32,
  step: i32,
  isotropic: bool,
  radius: f64,
  tau: f64,
  share: f64,
  theta: f64,
  sigma: f64,
  sums: usize,
  sumsStep: usize,
  first: i32,
  last: i32,
): void {
  const even = at(0, width & ~1);
  const end = at(0, width);
  x = at(x, first * width);
  centre = at(centre, first * width);
  let line: usize = 0;
  for (let row = first; row < last; row++, x += end, centre += end) {
    const next = lineOf(work, 1 + (row & 1), width, step);
    const own = sums + 2 * <usize>row * sumsStep;
    pullRow(next, y, work, row, rows, width, step);
    primalRow<v128>(0, even, next, x, centre, own, tau, share, theta);
    primalRow<f64>(even, end, next, x, centre, own + sumsStep, tau, share, theta);
    extend(next, width, step);
    if (row > first)
      stepDual(y, line, next, sums, sumsStep, row - 1, rows, width, step, isotropic, radius, sigma);
    else if (row > 0) memory.copy(lineOf(work, 3, width, step), next, end);
    line = next;
  }
  if (last === rows)
    stepDual(y, line, line, sums, sumsStep, rows - 1, rows, width, step, isotropic, radius, sigma);
}

/** Steps the row of y between two swept bands, whose scratch is `upper` and `lower`. */
export function seam(
  y: usize,
  upper: usize,
  lower: usize,
  rows: i32,
  width: i32,
  step: i32,
  isotropic: bool,
  radius: f64,
  sigma: f64,
  sums: usize,
  sumsStep: usize,
  row: i32,
): void {
  const line = lineOf(upper, 1 + (row & 1), width, step);
  const below = lineOf(lower, 3, width, step);
  stepDual(y, line, below, sums, sumsStep, row, rows, width, step, isotropic, radius, sigma);
}

function variationRow<Lanes>(
  start: usize,
  end: usize,
  line: usize,
  right: usize,
  below: usize,
  work: usize,
  isotropic: bool,
): void {
  let sum = f64x2.splat(0);
  for (let j = start; j < end; j += 16) {
    const here = read<Lanes>(line + j);
    const u = f64x2.sub(read<Lanes>(below + j), here);
    const v = f64x2.sub(read<Lanes>(right + j), here);
    sum = f64x2.add(sum, isotropic ? f64x2.sqrt(squares(u, v)) : f64x2.add(f64x2.abs(u), f64x2.abs(v)));
  }
  addTo(work, 0, sum);
}

export function variation(x: usize, work: usize, rows: i32, width: i32, step: i32, isotropic: bool): void {
  const even = at(0, width & ~1);
  const end = at(0, width);
  const line = lineOf(work, 1, width, step);
  for (let row = 0; row < rows; row++, x += end) {
    memory.copy(line, x, end);
    extend(line, width, step);
    const below = row + 1 < rows ? x + end : line;
    variationRow<v128>(0, even, line, at(line, step), below, work, isotropic);
    variationRow<f64>(even, end, line, at(line, step), below, work, isotropic);
  }
}

function dualSumsRow<Lanes>(
  start: usize,
  end: usize,
  line: usize,
  centre: usize,
  down: usize,
  along: usize,
  work: usize,
  isotropic: bool,
): void {
  let products = f64x2.splat(0);
  let pulls = products;
  let largest = products;
  for (let j = start; j < end; j += 16) {
    const pull = read<Lanes>(line + j);
    const u = read<Lanes>(down + j);
    const v = read<Lanes>(along + j);
    products = addProduct(products, pull, read<Lanes>(centre + j));
    pulls = addProduct(pulls, pull, pull);
    largest = f64x2.pmax(largest, isotropic ? squares(u, v) : f64x2.pmax(f64x2.mul(u, u), f64x2.mul(v, v)));
  }
  addTo(work, 0, products);
  addTo(work, 1, pulls);
  put(work, 2, max(get(work, 2), max(f64x2.extract_lane(largest, 0), f64x2.extract_lane(largest, 1))));
}

export function dualSums(
  y: usize,
  centre: usize,
  work: usize,
  rows: i32,
  width: i32,
  step: i32,
  isotropic: bool,
): void {
  const even = at(0, width & ~1);
  const end = at(0, width);
  const line = lineOf(work, 1, width, step);
  for (let row = 0, down = y; row < rows; row++, down += end, centre += end) {
    pullRow(line, y, work, row, rows, width, step);
    dualSumsRow<v128>(0, even, line, centre, down, at(down, rows * width), work, isotropic);
    dualSumsRow<f64>(even, end, line, centre, down, at(down, rows * width), work, isotropic);
  }
}
