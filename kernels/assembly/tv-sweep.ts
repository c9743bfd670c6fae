// Total variation row by row. An image has `rows` rows of `width` values, and neighbours in a row are `step`
// apart. `work` holds four sums, then three rows of width + step values: one of zeros and two for x̄.
import { addProduct, at, get, getPair, put, putPair, sumLanes } from './shared/lanes';

const SUMS = 4;

// The last value of an odd span travels with a zero, which adds nothing to any sum.
function read(array: usize, index: i32, lone: bool): v128 {
  return lone ? v128.load64_zero(at(array, index)) : getPair(array, index);
}

function write(array: usize, index: i32, lone: bool, value: v128): void {
  if (lone) put(array, index, f64x2.extract_lane(value, 0));
  else putPair(array, index, value);
}

function addTo(work: usize, sum: i32, lanes: v128): void {
  put(work, sum, get(work, sum) + sumLanes(lanes));
}

/** A row of ∇*y, from the rows of y that are above it, below it and along it. */
function pullRow(out: usize, above: usize, below: usize, along: usize, width: i32, step: i32): void {
  const last = width - step;
  for (let j = 0; j < step; j++) put(out, j, get(above, j) - get(below, j) - (last > 0 ? get(along, j) : 0));
  let j = step;
  for (; j + 1 < last; j += 2) {
    const vertical = f64x2.sub(getPair(above, j), getPair(below, j));
    putPair(out, j, f64x2.add(vertical, f64x2.sub(getPair(along, j - step), getPair(along, j))));
  }
  for (; j < width; j++)
    put(out, j, get(above, j) - get(below, j) + (get(along, j - step) - (j < last ? get(along, j) : 0)));
}

function pullOf(out: usize, y: usize, work: usize, row: i32, rows: i32, width: i32, step: i32): void {
  const zeros = at(work, SUMS);
  const down = at(y, row * width);
  const above = row > 0 ? at(down, -width) : zeros;
  pullRow(out, above, row + 1 < rows ? down : zeros, at(down, rows * width), width, step);
}

/** Repeats the last pixel of a row beyond its end, which makes the difference there zero. */
function extend(line: usize, width: i32, step: i32): void {
  for (let j = width; j < width + step; j++) put(line, j, get(line, j - step));
}

/** Steps a row of x, and turns `line` from its pull into x̄. */
function primalRow(
  line: usize,
  x: usize,
  centre: usize,
  work: usize,
  width: i32,
  tau: f64,
  share: f64,
  theta: f64,
): void {
  const taus = f64x2.splat(tau);
  const shares = f64x2.splat(share);
  const thetas = f64x2.splat(theta);
  let moves = f64x2.splat(0);
  let pulls = moves;
  for (let j = 0; j < width; j += 2) {
    const lone = j + 1 === width;
    const pull = read(line, j, lone);
    const old = read(x, j, lone);
    const moved = f64x2.sub(old, f64x2.mul(taus, pull));
    const next = addProduct(moved, shares, f64x2.sub(read(centre, j, lone), moved));
    const move = f64x2.sub(next, old);
    write(x, j, lone, next);
    putPair(line, j, addProduct(next, thetas, move));
    moves = addProduct(moves, move, move);
    pulls = addProduct(pulls, pull, pull);
  }
  addTo(work, 0, moves);
  addTo(work, 1, pulls);
}

function dualRow(
  down: usize,
  along: usize,
  line: usize,
  below: usize,
  work: usize,
  width: i32,
  step: i32,
  sigma: f64,
  radius: f64,
  isotropic: bool,
): void {
  const sigmas = f64x2.splat(sigma);
  const upper = f64x2.splat(radius);
  const lower = f64x2.neg(upper);
  const least = f64x2.splat(max(radius, f64.MIN_NORMAL_VALUE));
  const right = at(line, step);
  let changes = f64x2.splat(0);
  let slopes = changes;
  for (let j = 0; j < width; j += 2) {
    const lone = j + 1 === width;
    const here = read(line, j, lone);
    const slopeDown = f64x2.sub(read(below, j, lone), here);
    const slopeAlong = f64x2.sub(read(right, j, lone), here);
    const oldDown = read(down, j, lone);
    const oldAlong = read(along, j, lone);
    let u = addProduct(oldDown, sigmas, slopeDown);
    let v = addProduct(oldAlong, sigmas, slopeAlong);
    if (isotropic) {
      const factor = f64x2.div(upper, f64x2.pmax(f64x2.sqrt(addProduct(f64x2.mul(u, u), v, v)), least));
      u = f64x2.mul(u, factor);
      v = f64x2.mul(v, factor);
    } else {
      u = f64x2.pmin(f64x2.pmax(u, lower), upper);
      v = f64x2.pmin(f64x2.pmax(v, lower), upper);
    }
    write(down, j, lone, u);
    write(along, j, lone, v);
    u = f64x2.sub(u, oldDown);
    v = f64x2.sub(v, oldAlong);
    changes = f64x2.add(changes, addProduct(f64x2.mul(u, u), v, v));
    slopes = f64x2.add(slopes, addProduct(f64x2.mul(slopeDown, slopeDown), slopeAlong, slopeAlong));
  }
  addTo(work, 2, changes);
  addTo(work, 3, slopes);
}

/** x runs one row ahead of y, so each reads what it would in two whole passes. */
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
): void {
  let line = at(work, SUMS + width + step);
  let below = at(line, width + step);
  for (let row = 0; row <= rows; row++) {
    if (row < rows) {
      pullOf(below, y, work, row, rows, width, step);
      primalRow(below, at(x, row * width), at(centre, row * width), work, width, tau, share, theta);
      extend(below, width, step);
    }
    if (row > 0) {
      const down = at(y, (row - 1) * width);
      dualRow(
        down,
        at(down, rows * width),
        line,
        row < rows ? below : line,
        work,
        width,
        step,
        sigma,
        radius,
        isotropic,
      );
    }
    const spare = line;
    line = below;
    below = spare;
  }
}

export function variation(x: usize, work: usize, rows: i32, width: i32, step: i32, isotropic: bool): void {
  const line = at(work, SUMS + width + step);
  for (let row = 0; row < rows; row++) {
    memory.copy(line, at(x, row * width), (<usize>width) << 3);
    extend(line, width, step);
    const below = row + 1 < rows ? at(x, (row + 1) * width) : line;
    let sum = f64x2.splat(0);
    for (let j = 0; j < width; j += 2) {
      const lone = j + 1 === width;
      const here = read(line, j, lone);
      const u = f64x2.sub(read(below, j, lone), here);
      const v = f64x2.sub(read(line, j + step, lone), here);
      sum = f64x2.add(
        sum,
        isotropic ? f64x2.sqrt(addProduct(f64x2.mul(u, u), v, v)) : f64x2.add(f64x2.abs(u), f64x2.abs(v)),
      );
    }
    addTo(work, 0, sum);
  }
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
  const line = at(work, SUMS + width + step);
  let largest = f64x2.splat(0);
  for (let row = 0; row < rows; row++) {
    pullOf(line, y, work, row, rows, width, step);
    let products = f64x2.splat(0);
    let pulls = products;
    for (let j = 0, i = row * width; j < width; j += 2, i += 2) {
      const lone = j + 1 === width;
      const pull = read(line, j, lone);
      products = addProduct(products, pull, read(centre, i, lone));
      pulls = addProduct(pulls, pull, pull);
      let u = read(y, i, lone);
      let v = read(y, i + rows * width, lone);
      u = f64x2.mul(u, u);
      v = f64x2.mul(v, v);
      largest = f64x2.pmax(largest, isotropic ? f64x2.add(u, v) : f64x2.pmax(u, v));
    }
    addTo(work, 0, products);
    addTo(work, 1, pulls);
  }
  put(work, 2, max(f64x2.extract_lane(largest, 0), f64x2.extract_lane(largest, 1)));
}
