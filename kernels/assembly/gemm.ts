// Matrix products; kernels/decompositions/product-kernels.ts documents each one.
import { addProduct, at, get, getPair, put, putPair, sumLanes } from './shared/lanes';

// A block of the right factor stays in the second-level cache, and four rows of the left one in the first.
// PACK_LENGTH in product-kernels.ts follows from these.
const DEPTH: i32 = 256;
const WIDTH: i32 = 256;
const HEIGHT: i32 = 32;

/** Copies `count` lines into panels of four, interleaved along their depth. A last panel repeats its last line. */
function pack(panels: usize, source: usize, count: i32, depth: i32, lineStep: i32, depthStep: i32): void {
  let line = 0;
  if (lineStep === 1) {
    line = count & ~3;
    for (let p = 0; p < depth; p++) {
      let to = at(panels, 4 * p);
      const end = at(source, p * depthStep + line);
      for (let from = at(source, p * depthStep); from < end; from += 32) {
        v128.store(to, v128.load(from));
        v128.store(to, v128.load(from, 16), 16);
        to = at(to, 4 * depth);
      }
    }
  }
  for (; line < count; line += 4) {
    const second = at(0, min(1, count - 1 - line) * lineStep);
    const third = at(0, min(2, count - 1 - line) * lineStep);
    const fourth = at(0, min(3, count - 1 - line) * lineStep);
    let from = at(source, line * lineStep);
    const end = at(panels, (line + 4) * depth);
    for (let to = at(panels, line * depth); to < end; to += 32) {
      store<f64>(to, load<f64>(from));
      store<f64>(to, load<f64>(from + second), 8);
      store<f64>(to, load<f64>(from + third), 16);
      store<f64>(to, load<f64>(from + fourth), 24);
      from = at(from, depthStep);
    }
  }
}

/** Four entries of out = alpha·sums + beta·out. */
function finishRow(out: usize, left: v128, right: v128, alpha: f64, beta: f64): void {
  left = f64x2.mul(left, f64x2.splat(alpha));
  right = f64x2.mul(right, f64x2.splat(alpha));
  if (beta !== 0) {
    left = addProduct(left, f64x2.splat(beta), v128.load(out));
    right = addProduct(right, f64x2.splat(beta), v128.load(out, 16));
  }
  v128.store(out, left);
  v128.store(out, right, 16);
}

/** A 4 × 4 tile of the product, from two panels. Larger tiles spill registers on x64. */
function tile(out: usize, stride: i32, a: usize, b: usize, depth: i32, alpha: f64, beta: f64): void {
  let left0 = f64x2.splat(0);
  let left1 = left0;
  let left2 = left0;
  let left3 = left0;
  let right0 = left0;
  let right1 = left0;
  let right2 = left0;
  let right3 = left0;
  const end = at(a, 4 * depth);
  do {
    const left = v128.load(b);
    const right = v128.load(b, 16);
    let factor = v128.load64_splat(a);
    left0 = addProduct(left0, factor, left);
    right0 = addProduct(right0, factor, right);
    factor = v128.load64_splat(a, 8);
    left1 = addProduct(left1, factor, left);
    right1 = addProduct(right1, factor, right);
    factor = v128.load64_splat(a, 16);
    left2 = addProduct(left2, factor, left);
    right2 = addProduct(right2, factor, right);
    factor = v128.load64_splat(a, 24);
    left3 = addProduct(left3, factor, left);
    right3 = addProduct(right3, factor, right);
    a += 32;
    b += 32;
  } while (a !== end);
  inline.always(finishRow(out, left0, right0, alpha, beta));
  inline.always(finishRow(at(out, stride), left1, right1, alpha, beta));
  inline.always(finishRow(at(out, 2 * stride), left2, right2, alpha, beta));
  inline.always(finishRow(at(out, 3 * stride), left3, right3, alpha, beta));
}

/** Merges the part of a finished tile that lies inside the result. */
function mergeEdge(out: usize, stride: i32, edge: usize, rows: i32, columns: i32, beta: f64): void {
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) {
      const kept = beta === 0 ? 0.0 : beta * get(out, i * stride + j);
      put(out, i * stride + j, kept + get(edge, 4 * i + j));
    }
  }
}

/** Makes every `parts`-th block of rows, from block `part` on, which shares out a triangle evenly too. */
export function product(
  out: usize,
  a: usize,
  b: usize,
  scratch: usize,
  rows: i32,
  columns: i32,
  inner: i32,
  transposeA: bool,
  transposeB: bool,
  alpha: f64,
  beta: f64,
  symmetric: bool,
  part: i32,
  parts: i32,
): void {
  const rowStep = transposeA ? 1 : inner;
  const aStep = transposeA ? rows : 1;
  const columnStep = transposeB ? inner : 1;
  const bStep = transposeB ? 1 : columns;
  const packedA = at(scratch, 16);
  const packedB = at(packedA, HEIGHT * DEPTH);
  for (let left = 0; left < columns; left += WIDTH) {
    const width = min(WIDTH, columns - left);
    const bottom = symmetric ? left + width : rows;
    for (let front = 0; front < inner; front += DEPTH) {
      const depth = min(DEPTH, inner - front);
      const keep = front === 0 ? beta : 1.0;
      pack(packedB, at(b, left * columnStep + front * bStep), width, depth, columnStep, bStep);
      for (let top = part * HEIGHT; top < bottom; top += parts * HEIGHT) {
        const height = min(HEIGHT, rows - top);
        let panels = packedA;
        if (symmetric && top >= left) panels = at(packedB, (top - left) * depth);
        else pack(panels, at(a, top * rowStep + front * aStep), height, depth, rowStep, aStep);
        for (let i = 0; i < height; i += 4) {
          for (let j = symmetric ? max(0, top + i - left) : 0; j < width; j += 4) {
            const corner = at(out, (top + i) * columns + left + j);
            if (i + 4 <= height && j + 4 <= width) {
              tile(corner, columns, at(panels, i * depth), at(packedB, j * depth), depth, alpha, keep);
            } else {
              tile(scratch, 4, at(panels, i * depth), at(packedB, j * depth), depth, alpha, 0);
              mergeEdge(corner, columns, scratch, min(4, height - i), min(4, width - j), keep);
            }
          }
        }
      }
    }
  }
}

export function dotRows(out: usize, a: usize, x: usize, rows: i32, columns: i32, stride: i32): void {
  for (let i = 0; i < rows; i += 2) {
    // An odd last row is paired with itself.
    const next = min(i + 1, rows - 1);
    const upper = at(a, i * stride);
    const lower = at(a, next * stride);
    let upperSum = f64x2.splat(0);
    let lowerSum = upperSum;
    let j = 0;
    for (; j + 2 <= columns; j += 2) {
      const pair = getPair(x, j);
      upperSum = addProduct(upperSum, getPair(upper, j), pair);
      lowerSum = addProduct(lowerSum, getPair(lower, j), pair);
    }
    put(out, i, sumLanes(upperSum) + (j < columns ? get(upper, j) * get(x, j) : 0));
    put(out, next, sumLanes(lowerSum) + (j < columns ? get(lower, j) * get(x, j) : 0));
  }
}

function addMultiple(out: usize, factor: f64, x: usize, n: i32): void {
  const factors = f64x2.splat(factor);
  let j = 0;
  for (; j + 2 <= n; j += 2) putPair(out, j, addProduct(getPair(out, j), factors, getPair(x, j)));
  if (j < n) put(out, j, get(out, j) + factor * get(x, j));
}

export function sumRows(out: usize, a: usize, x: usize, rows: i32, columns: i32, stride: i32): void {
  memory.fill(out, 0, at(0, columns));
  let i = 0;
  for (; i + 2 <= rows; i += 2) {
    const upper = at(a, i * stride);
    const lower = at(upper, stride);
    const first = f64x2.splat(get(x, i));
    const second = f64x2.splat(get(x, i + 1));
    let j = 0;
    for (; j + 2 <= columns; j += 2) {
      const sum = addProduct(getPair(out, j), first, getPair(upper, j));
      putPair(out, j, addProduct(sum, second, getPair(lower, j)));
    }
    if (j < columns) put(out, j, get(out, j) + get(x, i) * get(upper, j) + get(x, i + 1) * get(lower, j));
  }
  if (i < rows) addMultiple(out, get(x, i), at(a, i * stride), columns);
}

export function subtractOuter(a: usize, x: usize, y: usize, rows: i32, columns: i32, stride: i32): void {
  for (let i = 0; i < rows; i++) addMultiple(at(a, i * stride), -get(x, i), y, columns);
}
