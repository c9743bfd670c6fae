// Moves lines between arrays and packed blocks; kernels/transforms/packing-kernels.ts documents each kernel.
import { at, getInt } from './shared/lanes';

const COMPLEX: usize = 16;
const POSITION_PAIR: usize = 8;
// The members of `Parts`.
const ADJACENT = 0;
const APART = 1;
const REAL_ONLY = 2;

function loadParts(real: usize, imaginary: usize): v128 {
  return v128.load64_lane(imaginary, v128.load64_zero(real), 1);
}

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
  if (width === 1 && parts !== REAL_ONLY) {
    for (
      const end = block + <usize>rows * COMPLEX;
      block < end;
      block += COMPLEX, positions += POSITION_PAIR
    ) {
      v128.store(
        block,
        f64x2.mul(factor, loadParts(at(x, load<i32>(positions)), at(x, load<i32>(positions, 4)))),
      );
    }
    return;
  }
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
        v128.store(block, f64x2.mul(factor, loadParts(real, real + toImaginary)));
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
  if (width === 1) {
    for (
      const end = block + <usize>rows * COMPLEX;
      block < end;
      block += COMPLEX, positions += POSITION_PAIR
    ) {
      store<f64>(at(out, load<i32>(positions, 4)), load<f64>(block, 8));
      store<f64>(at(out, load<i32>(positions)), load<f64>(block));
    }
    return;
  }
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
