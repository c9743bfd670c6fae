// The Walsh-Hadamard butterflies; kernels/transforms/hadamard.ts documents them.
import { at, get, getPair, put, putPair } from './shared/lanes';

/** Stretches up to this many values stay in the first-level cache through all their passes. */
const CACHED_VALUES = 2048;

function pass2(x: usize, size: i32, gap: i32): void {
  for (let start = 0; start < size; start += 2 * gap) {
    const end = start + gap;
    let i = start;
    for (; i + 2 <= end; i += 2) {
      const a = getPair(x, i);
      const b = getPair(x, i + gap);
      putPair(x, i, f64x2.add(a, b));
      putPair(x, i + gap, f64x2.sub(a, b));
    }
    if (i < end) {
      const a = get(x, i);
      const b = get(x, i + gap);
      put(x, i, a + b);
      put(x, i + gap, a - b);
    }
  }
}

/** Two passes in one, for an even gap. */
function pass4(x: usize, size: i32, gap: i32): void {
  for (let start = 0; start < size; start += 4 * gap) {
    for (let i = start; i < start + gap; i += 2) {
      const a = getPair(x, i);
      const b = getPair(x, i + gap);
      const c = getPair(x, i + 2 * gap);
      const d = getPair(x, i + 3 * gap);
      putPair(x, i, f64x2.add(f64x2.add(a, b), f64x2.add(c, d)));
      putPair(x, i + gap, f64x2.add(f64x2.sub(a, b), f64x2.sub(c, d)));
      putPair(x, i + 2 * gap, f64x2.sub(f64x2.add(a, b), f64x2.add(c, d)));
      putPair(x, i + 3 * gap, f64x2.sub(f64x2.sub(a, b), f64x2.sub(c, d)));
    }
  }
}

export function butterflies(x: usize, size: i32, width: i32): void {
  const quarter = size >> 2;
  if (size > CACHED_VALUES && quarter >= 2 * width) {
    for (let part = 0; part < 4; part++) butterflies(at(x, part * quarter), quarter, width);
    pass4(x, size, quarter);
    return;
  }
  for (let gap = width; gap < size;) {
    if (gap % 2 === 0 && gap <= quarter) {
      pass4(x, size, gap);
      gap *= 4;
    } else {
      pass2(x, size, gap);
      gap *= 2;
    }
  }
}
