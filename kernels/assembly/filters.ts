// Finite filters; kernels/transforms/filter-kernels.ts documents each kernel.
import { addProduct, at, get, getInt, getPair, put, putPair } from './shared/lanes';

/** Filters `count` values that lie between two wrap-arounds, where every tap has a fixed offset. */
function filterStretch(
  out: usize,
  x: usize,
  count: i32,
  taps: usize,
  offsets: usize,
  tapCount: i32,
  add: bool,
): void {
  const zero = f64x2.splat(0);
  let i = 0;
  for (; i + 12 <= count; i += 12) {
    const to = at(out, i);
    let a = zero;
    let b = zero;
    let c = zero;
    let d = zero;
    let e = zero;
    let f = zero;
    if (add) {
      a = v128.load(to);
      b = v128.load(to, 16);
      c = v128.load(to, 32);
      d = v128.load(to, 48);
      e = v128.load(to, 64);
      f = v128.load(to, 80);
    }
    for (let t = 0; t < tapCount; t++) {
      const tap = v128.load64_splat(at(taps, t));
      const from = at(x, i + getInt(offsets, t));
      a = addProduct(a, tap, v128.load(from));
      b = addProduct(b, tap, v128.load(from, 16));
      c = addProduct(c, tap, v128.load(from, 32));
      d = addProduct(d, tap, v128.load(from, 48));
      e = addProduct(e, tap, v128.load(from, 64));
      f = addProduct(f, tap, v128.load(from, 80));
    }
    v128.store(to, a);
    v128.store(to, b, 16);
    v128.store(to, c, 32);
    v128.store(to, d, 48);
    v128.store(to, e, 64);
    v128.store(to, f, 80);
  }
  for (; i < count; i++) {
    let sum = add ? get(out, i) : 0;
    for (let t = 0; t < tapCount; t++) sum += get(taps, t) * get(x, i + getInt(offsets, t));
    put(out, i, sum);
  }
}

export function circular(
  out: usize,
  x: usize,
  slabs: i32,
  bounds: usize,
  stretches: i32,
  taps: usize,
  offsets: usize,
  tapCount: i32,
  add: bool,
): void {
  const period = getInt(bounds, stretches);
  for (let slab = 0; slab < slabs; slab++) {
    for (let stretch = 0; stretch < stretches; stretch++) {
      const first = getInt(bounds, stretch);
      const start = slab * period + first;
      const own = offsets + <usize>(4 * stretch * tapCount);
      filterStretch(
        at(out, start),
        at(x, start),
        getInt(bounds, stretch + 1) - first,
        taps,
        own,
        tapCount,
        add,
      );
    }
  }
}

export function polyphase(block: usize, matrices: usize, count: i32, rows: i32, width: i32): void {
  for (let i = 0; i < 2 * rows * width; i += 2) {
    let first = f64x2.splat(0);
    let second = first;
    for (let t = 0; t < count; t++) {
      const pair = at(block, i + 2 * t * width);
      first = addProduct(first, getPair(matrices, 4 * t), v128.load64_splat(pair));
      second = addProduct(second, getPair(matrices, 4 * t + 2), v128.load64_splat(pair, 8));
    }
    putPair(block, i, f64x2.add(first, second));
  }
}
