// Moves lines between arrays and packed blocks; kernels/transforms/packing-kernels.ts documents each kernel.
import { at, getInt } from './shared/lanes';

const COMPLEX: usize = 16;
// The members of `Parts` that need telling apart.
const ADJACENT = 0;
const APART = 1;

export function gather(
  block: usize,
  x: usize,
  positions: usize,
  rows: i32,
  parts: i32,
  lineStride: i32,
  width: i32,
  scale: f64,
): void {
  const factor = f64x2.splat(scale);
  const step = (<usize>lineStride) << 3;
  for (let row = 0; row < rows; row++) {
    let real = at(x, getInt(positions, 2 * row));
    const end = block + <usize>width * COMPLEX;
    if (parts === ADJACENT) {
      for (; block < end; block += COMPLEX, real += step)
        v128.store(block, f64x2.mul(factor, v128.load(real)));
    } else if (parts === APART) {
      const toImaginary = at(x, getInt(positions, 2 * row + 1)) - real;
      for (; block < end; block += COMPLEX, real += step) {
        v128.store(block, f64x2.mul(factor, v128.load64_lane(real + toImaginary, v128.load64_zero(real), 1)));
      }
    } else {
      for (; block < end; block += COMPLEX, real += step) {
        v128.store(block, f64x2.mul(factor, v128.load64_zero(real)));
      }
    }
  }
}

export function scatter(
  out: usize,
  block: usize,
  positions: usize,
  rows: i32,
  parts: i32,
  lineStride: i32,
  width: i32,
): void {
  const step = (<usize>lineStride) << 3;
  for (let row = 0; row < rows; row++) {
    let real = at(out, getInt(positions, 2 * row));
    const end = block + <usize>width * COMPLEX;
    if (parts === ADJACENT) {
      for (; block < end; block += COMPLEX, real += step) v128.store(real, v128.load(block));
    } else {
      const toImaginary = at(out, getInt(positions, 2 * row + 1)) - real;
      for (; block < end; block += COMPLEX, real += step) {
        store<f64>(real + toImaginary, load<f64>(block, 8));
        store<f64>(real, load<f64>(block));
      }
    }
  }
}
