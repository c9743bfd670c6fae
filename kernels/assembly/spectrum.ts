// Steps on whole spectra; kernels/transforms/spectrum-kernels.ts documents each kernel.
import { addProduct, at, get, getInt, getPair, putPair } from './shared/lanes';

function oppositeRow(row: i32, length: i32): i32 {
  return row === 0 ? 0 : length - row;
}

export function complete(spectrum: usize, length: i32, opposites: usize, width: i32): void {
  const conjugate = f64x2(1, -1);
  for (let row = (length >> 1) + 1; row < length; row++) {
    const to = at(spectrum, 2 * row * width);
    const from = at(spectrum, 2 * (length - row) * width);
    for (let j = 0; j < width; j++) {
      putPair(to, 2 * j, f64x2.mul(conjugate, getPair(from, 2 * getInt(opposites, j))));
    }
  }
}

export function fold(half: usize, spectrum: usize, length: i32, opposites: usize, width: i32): void {
  const conjugate = f64x2(1, -1);
  for (let row = 0; 2 * row <= length; row++) {
    const to = at(half, 2 * row * width);
    const own = at(spectrum, 2 * row * width);
    const other = at(spectrum, 2 * oppositeRow(row, length) * width);
    for (let j = 0; j < width; j++) {
      putPair(
        to,
        2 * j,
        addProduct(getPair(own, 2 * j), conjugate, getPair(other, 2 * getInt(opposites, j))),
      );
    }
  }
}

export function weighHalf(half: usize, gains: usize, length: i32, opposites: usize, width: i32): void {
  for (let row = 0; 2 * row <= length; row++) {
    const to = at(half, 2 * row * width);
    const own = at(gains, row * width);
    const other = at(gains, oppositeRow(row, length) * width);
    for (let j = 0; j < width; j++) {
      const gain = f64x2.splat(get(own, j) + get(other, getInt(opposites, j)));
      putPair(to, 2 * j, f64x2.mul(gain, getPair(to, 2 * j)));
    }
  }
}

export function weigh(spectrum: usize, gains: usize, entries: i32): void {
  for (let i = 0; i < entries; i++) {
    putPair(spectrum, 2 * i, f64x2.mul(v128.load64_splat(at(gains, i)), getPair(spectrum, 2 * i)));
  }
}

export function multiply(spectrum: usize, response: usize, entries: i32, sign: f64): void {
  const turn = f64x2(-sign, sign);
  for (let i = 0; i < 2 * entries; i += 2) {
    const z = getPair(spectrum, i);
    const real = f64x2.mul(z, v128.load64_splat(at(response, i)));
    const imaginary = f64x2.mul(turn, v128.load64_splat(at(response, i + 1)));
    putPair(spectrum, i, addProduct(real, v128.shuffle<f64>(z, z, 1, 0), imaginary));
  }
}
