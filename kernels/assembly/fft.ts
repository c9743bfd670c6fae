// The arithmetic of the FFT on packed blocks; kernels/transforms/fft-kernels.ts documents each kernel.
// A vector holds one complex number, and `turn` is (−sign, sign): swapping lanes and multiplying by it
// multiplies by sign·i.
import { getInt } from './shared/lanes';

const COMPLEX: usize = 16;

function swap(z: v128): v128 {
  return v128.shuffle<f64>(z, z, 1, 0);
}

function rotate(z: v128, turn: v128): v128 {
  return f64x2.mul(swap(z), turn);
}

function cosineAt(root: usize): v128 {
  return v128.load64_splat(root);
}

function sineAt(root: usize, turn: v128): v128 {
  return f64x2.mul(v128.load64_splat(root, 8), turn);
}

function times(z: v128, cosine: v128, sine: v128): v128 {
  return f64x2.add(f64x2.mul(z, cosine), f64x2.mul(swap(z), sine));
}

function timesRoot(z: v128, root: usize, turn: v128): v128 {
  return times(z, cosineAt(root), sineAt(root, turn));
}

function putButterfly(out: usize, gap: usize, a: v128, b: v128): void {
  v128.store(out, f64x2.add(a, b));
  v128.store(out + gap, f64x2.sub(a, b));
}

// A pass has `groups` groups of butterflies. Those of a group share their twiddles and fill `run` bytes.
// Its inputs lie `gap` bytes apart, and a call takes `bytes` of them: whole groups, or a piece of the only one.

/** A pass of radix 2 or 8 comes only last, where there is one group and no twiddles. */
function lastPass2(out: usize, x: usize, bytes: usize, run: usize): void {
  for (const end = x + bytes; x < end; x += COMPLEX, out += COMPLEX) {
    putButterfly(out, run, v128.load(x), v128.load(x + run));
  }
}

function lastPass8(out: usize, x: usize, bytes: usize, run: usize, turn: v128): void {
  const diagonal = f64x2.splat(Math.SQRT1_2);
  const halfway = run * 4;
  for (const end = x + bytes; x < end; x += COMPLEX, out += COMPLEX) {
    const sum0 = f64x2.add(v128.load(x), v128.load(x + halfway));
    const odd0 = f64x2.sub(v128.load(x), v128.load(x + halfway));
    const x1 = x + run;
    const sum1 = f64x2.add(v128.load(x1), v128.load(x1 + halfway));
    const odd1 = f64x2.sub(v128.load(x1), v128.load(x1 + halfway));
    const x2 = x1 + run;
    const sum2 = f64x2.add(v128.load(x2), v128.load(x2 + halfway));
    const odd2 = rotate(f64x2.sub(v128.load(x2), v128.load(x2 + halfway)), turn);
    const x3 = x2 + run;
    const sum3 = f64x2.add(v128.load(x3), v128.load(x3 + halfway));
    const odd3 = f64x2.sub(v128.load(x3), v128.load(x3 + halfway));
    const along = f64x2.mul(diagonal, f64x2.sub(odd1, odd3));
    const across = f64x2.mul(diagonal, rotate(f64x2.add(odd1, odd3), turn));
    putButterfly(out, halfway, f64x2.add(sum0, sum2), f64x2.add(sum1, sum3));
    putButterfly(out + run, halfway, f64x2.add(odd0, odd2), f64x2.add(across, along));
    putButterfly(out + 2 * run, halfway, f64x2.sub(sum0, sum2), rotate(f64x2.sub(sum1, sum3), turn));
    putButterfly(out + 3 * run, halfway, f64x2.sub(odd0, odd2), f64x2.sub(across, along));
  }
}

function pass3(out: usize, x: usize, roots: usize, gap: usize, bytes: usize, run: usize, turn: v128): void {
  const half = f64x2.splat(0.5);
  const sine = f64x2.mul(turn, f64x2.splat(0.8660254037844386));
  for (const last = x + bytes; x < last; out += 2 * run, roots += 2 * COMPLEX) {
    for (const end = x + min(run, bytes); x < end; x += COMPLEX, out += COMPLEX) {
      const a = v128.load(x);
      const b = v128.load(x + gap);
      const c = v128.load(x + 2 * gap);
      const sum = f64x2.add(b, c);
      const even = f64x2.sub(a, f64x2.mul(half, sum));
      const odd = rotate(f64x2.sub(b, c), sine);
      v128.store(out, f64x2.add(a, sum));
      v128.store(out + run, timesRoot(f64x2.add(even, odd), roots, turn));
      v128.store(out + 2 * run, timesRoot(f64x2.sub(even, odd), roots + COMPLEX, turn));
    }
  }
}

function pass4(
  out: usize,
  x: usize,
  roots: usize,
  gap: usize,
  bytes: usize,
  run: usize,
  turn: v128,
  leading: bool,
): void {
  const last = x + bytes;
  // The first group's twiddles are 1, and the last pass has no other group.
  for (const end = leading ? x + min(run, bytes) : x; x < end; x += COMPLEX, out += COMPLEX) {
    const a = v128.load(x);
    const b = v128.load(x + gap);
    const c = v128.load(x + 2 * gap);
    const d = v128.load(x + 3 * gap);
    const odd = rotate(f64x2.sub(b, d), turn);
    putButterfly(out, 2 * run, f64x2.add(a, c), f64x2.add(b, d));
    putButterfly(out + run, 2 * run, f64x2.sub(a, c), odd);
  }
  if (leading) {
    out += 3 * run;
    roots += 3 * COMPLEX;
  }
  for (; x < last; out += 3 * run, roots += 3 * COMPLEX) {
    const cos1 = cosineAt(roots);
    const sin1 = sineAt(roots, turn);
    const cos2 = cosineAt(roots + COMPLEX);
    const sin2 = sineAt(roots + COMPLEX, turn);
    const cos3 = cosineAt(roots + 2 * COMPLEX);
    const sin3 = sineAt(roots + 2 * COMPLEX, turn);
    const end = x + run;
    do {
      const a = v128.load(x);
      const c = v128.load(x + 2 * gap);
      const evenSum = f64x2.add(a, c);
      const even = f64x2.sub(a, c);
      const b = v128.load(x + gap);
      const d = v128.load(x + 3 * gap);
      const oddSum = f64x2.add(b, d);
      const odd = rotate(f64x2.sub(b, d), turn);
      v128.store(out, f64x2.add(evenSum, oddSum));
      v128.store(out + 2 * run, times(f64x2.sub(evenSum, oddSum), cos2, sin2));
      v128.store(out + run, times(f64x2.add(even, odd), cos1, sin1));
      v128.store(out + 3 * run, times(f64x2.sub(even, odd), cos3, sin3));
      x += COMPLEX;
      out += COMPLEX;
    } while (x < end);
  }
}

function pass5(out: usize, x: usize, roots: usize, gap: usize, bytes: usize, run: usize, turn: v128): void {
  const cos1 = f64x2.splat(0.30901699437494745);
  const cos2 = f64x2.splat(-0.8090169943749475);
  const sin1 = f64x2.mul(turn, f64x2.splat(0.9510565162951535));
  const sin2 = f64x2.mul(turn, f64x2.splat(0.5877852522924731));
  for (const last = x + bytes; x < last; out += 4 * run, roots += 4 * COMPLEX) {
    for (const end = x + min(run, bytes); x < end; x += COMPLEX, out += COMPLEX) {
      const a = v128.load(x);
      const b = v128.load(x + gap);
      const c = v128.load(x + 2 * gap);
      const d = v128.load(x + 3 * gap);
      const e = v128.load(x + 4 * gap);
      const outerSum = f64x2.add(b, e);
      const innerSum = f64x2.add(c, d);
      const outer = swap(f64x2.sub(b, e));
      const inner = swap(f64x2.sub(c, d));
      v128.store(out, f64x2.add(a, f64x2.add(outerSum, innerSum)));
      const even1 = f64x2.add(a, f64x2.add(f64x2.mul(cos1, outerSum), f64x2.mul(cos2, innerSum)));
      const odd1 = f64x2.add(f64x2.mul(sin1, outer), f64x2.mul(sin2, inner));
      v128.store(out + run, timesRoot(f64x2.add(even1, odd1), roots, turn));
      v128.store(out + 4 * run, timesRoot(f64x2.sub(even1, odd1), roots + 3 * COMPLEX, turn));
      const even2 = f64x2.add(a, f64x2.add(f64x2.mul(cos2, outerSum), f64x2.mul(cos1, innerSum)));
      const odd2 = f64x2.sub(f64x2.mul(sin2, outer), f64x2.mul(sin1, inner));
      v128.store(out + 2 * run, timesRoot(f64x2.add(even2, odd2), roots + COMPLEX, turn));
      v128.store(out + 3 * run, timesRoot(f64x2.sub(even2, odd2), roots + 2 * COMPLEX, turn));
    }
  }
}

/** The groups `first` … `end` − 1 of a pass or, if it has only one, those butterflies. `run` counts bytes. */
export function pass(
  out: usize,
  x: usize,
  roots: usize,
  radix: usize,
  groups: usize,
  run: usize,
  sign: f64,
  first: usize,
  end: usize,
): void {
  const turn = f64x2(-sign, sign);
  const gap = groups * run;
  const unit = groups > 1 ? run : COMPLEX;
  const bytes = (end - first) * unit;
  const group = groups > 1 ? first : 0;
  x += first * unit;
  out += first * unit + group * (radix - 1) * run;
  roots += group * (radix - 1) * COMPLEX;
  if (radix === 4) pass4(out, x, roots, gap, bytes, run, turn, group === 0);
  else if (radix === 2) lastPass2(out, x, bytes, run);
  else if (radix === 8) lastPass8(out, x, bytes, run, turn);
  else if (radix === 3) pass3(out, x, roots, gap, bytes, run, turn);
  else pass5(out, x, roots, gap, bytes, run, turn);
}

export function stockham(
  block: usize,
  spare: usize,
  roots: usize,
  radices: usize,
  passes: i32,
  length: i32,
  width: i32,
  sign: f64,
): void {
  let groups = <usize>length;
  let run = <usize>width * COMPLEX;
  for (let index = 0; index < passes; index++) {
    const radix = <usize>getInt(radices, index);
    const from = index & 1 ? spare : block;
    const to = index & 1 ? block : spare;
    groups /= radix;
    pass(to, from, roots, radix, groups, run, sign, 0, groups > 1 ? groups : run / COMPLEX);
    roots += (radix - 1) * groups * COMPLEX;
    run *= radix;
  }
}

export function modulate(out: usize, x: usize, factors: usize, rows: i32, width: i32, sign: f64): void {
  const turn = f64x2(-sign, sign);
  if (width === 1) {
    for (const end = x + <usize>rows * COMPLEX; x < end; x += COMPLEX, out += COMPLEX, factors += COMPLEX) {
      v128.store(out, timesRoot(v128.load(x), factors, turn));
    }
    return;
  }
  for (let row = 0; row < rows; row++, factors += COMPLEX) {
    const cosine = cosineAt(factors);
    const sine = sineAt(factors, turn);
    for (const end = x + <usize>width * COMPLEX; x < end; x += COMPLEX, out += COMPLEX) {
      v128.store(out, times(v128.load(x), cosine, sine));
    }
  }
}

function untanglePair(low: usize, high: usize, cosine: v128, sine: v128, conjugate: v128): void {
  const a = v128.load(low);
  const b = f64x2.mul(v128.load(high), conjugate);
  const even = f64x2.add(a, b);
  const odd = times(f64x2.sub(a, b), cosine, sine);
  v128.store(high, f64x2.mul(f64x2.sub(even, odd), conjugate));
  v128.store(low, f64x2.add(even, odd));
}

/** Takes the rows `first` … `last` − 1, of the ⌊half/2⌋ + 1 that have a partner. */
export function untangle(
  block: usize,
  roots: usize,
  half: i32,
  width: i32,
  sign: f64,
  first: i32,
  last: i32,
): void {
  const turn = f64x2(-sign, sign);
  const conjugate = f64x2.mul(turn, f64x2.splat(-sign));
  const run = <usize>width * COMPLEX;
  let low = block + <usize>first * run;
  let high = block + <usize>(half - first) * run;
  if (first === 0 && sign < 0) memory.copy(high, low, run);
  roots += <usize>first * COMPLEX;
  if (width === 1) {
    for (
      const end = block + <usize>last * run;
      low < end;
      low += COMPLEX, high -= COMPLEX, roots += COMPLEX
    ) {
      inline.always(untanglePair(low, high, cosineAt(roots), sineAt(roots, turn), conjugate));
    }
    return;
  }
  for (let k = first; k < last; k++, high -= 2 * run, roots += COMPLEX) {
    const cosine = cosineAt(roots);
    const sine = sineAt(roots, turn);
    for (const end = low + run; low < end; low += COMPLEX, high += COMPLEX) {
      inline.always(untanglePair(low, high, cosine, sine, conjugate));
    }
  }
}

export function clear(start: usize, count: i32): void {
  memory.fill(start, 0, (<usize>count) << 3);
}
