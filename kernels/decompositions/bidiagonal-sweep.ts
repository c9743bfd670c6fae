import type { Band } from './band.js';
import type { Rotations } from './rotations.js';

/** The rotations of rows and of columns. */
export interface Sides {
  readonly left: Rotations;
  readonly right: Rotations;
}

/** One QR step on a block of an upper bidiagonal matrix. */
export function sweepBidiagonal(band: Band, sides: Sides, top: number, bottom: number): void {
  const { diagonal, coupling } = band;
  let least = Infinity;
  let largest = 0;
  for (let i = top; i <= bottom; i++) {
    const size = Math.abs(diagonal[i]);
    if (size < least) least = size;
    if (size > largest) largest = size;
  }
  // A shift cannot travel past a zero on the diagonal, whereas a sweep without one moves that zero to the end.
  if (least <= Number.EPSILON * Math.max(largest, Math.abs(coupling[top]))) {
    sweepUnshifted(band, sides, top, bottom);
    return;
  }
  const upper = Math.abs(diagonal[bottom - 1]);
  const lower = Math.abs(diagonal[bottom]);
  const corner = coupling[bottom - 1] ** 2;
  // The smaller singular value of the last 2 × 2 block.
  const shift =
    (2 * upper * lower) /
    (Math.sqrt((upper + lower) ** 2 + corner) + Math.sqrt((upper - lower) ** 2 + corner));
  sweepShifted(band, sides, top, bottom, shift);
}

/** Golub and Kahan, "Calculating the singular values and pseudo-inverse of a matrix". */
function sweepShifted(band: Band, { left, right }: Sides, top: number, bottom: number, shift: number): void {
  const { diagonal, coupling } = band;
  let lead = (Math.abs(diagonal[top]) - shift) * (Math.sign(diagonal[top]) + shift / diagonal[top]);
  let bulge = coupling[top];
  for (let i = top; i < bottom; i++) {
    const radius = right.add(i, lead, bulge);
    if (i > top) coupling[i - 1] = radius;
    const beside = right.cosine * coupling[i] - right.sine * diagonal[i];
    const below = right.cosine * diagonal[i + 1];
    const pivot = right.cosine * diagonal[i] + right.sine * coupling[i];
    diagonal[i] = left.add(i, pivot, right.sine * diagonal[i + 1]);
    lead = left.cosine * beside + left.sine * below;
    diagonal[i + 1] = left.cosine * below - left.sine * beside;
    if (i + 1 < bottom) {
      bulge = left.sine * coupling[i + 1];
      coupling[i + 1] *= left.cosine;
    }
  }
  coupling[bottom - 1] = lead;
}

/** Demmel and Kahan, "Accurate singular values of bidiagonal matrices". */
function sweepUnshifted(
  { diagonal, coupling }: Band,
  { left, right }: Sides,
  top: number,
  bottom: number,
): void {
  for (let i = top; i < bottom; i++) {
    const radius = right.add(i, i > top ? right.cosine * diagonal[i] : diagonal[i], coupling[i]);
    if (i > top) coupling[i - 1] = left.sine * radius;
    diagonal[i] = left.add(i, i > top ? left.cosine * radius : radius, right.sine * diagonal[i + 1]);
  }
  const last = right.cosine * diagonal[bottom];
  diagonal[bottom] = left.cosine * last;
  coupling[bottom - 1] = left.sine * last;
}
