// Affine maps from a window into an image, and how the window's pixels change with them.

/** [a, b, c, d, e, f] takes (x, y) to (ax + by + c, dx + ey + f); x counts columns and y rows. */
export type Affine = readonly number[];

const SHIFTS = [
  [0, 0, 1, 0, 0, 0],
  [0, 0, 0, 0, 0, 1],
];
const TURN = [0, -1, 0, 1, 0, 0];
const ZOOM = [1, 0, 0, 0, 1, 0];

/** For each family of maps, the directions in which it can leave the identity. */
export const GENERATORS = {
  translation: SHIFTS,
  rigid: [...SHIFTS, TURN],
  similarity: [...SHIFTS, TURN, ZOOM],
  affine: [...SHIFTS, TURN, ZOOM, [1, 0, 0, 0, -1, 0], [0, 1, 0, 1, 0, 0]],
};

export type Family = keyof typeof GENERATORS;

/** The map that applies `inner` first. */
export function composed([a, b, c, d, e, f]: Affine, inner: Affine): Affine {
  const row = (x: number, y: number, shift: number): number[] =>
    [0, 1, 2].map((column) => x * inner[column] + y * inner[3 + column] + (column === 2 ? shift : 0));
  return [...row(a, b, c), ...row(d, e, f)];
}

/** The member of a family that is a step from the identity along its generators. */
export function stepped([x, y, turn = 0, zoom = 0, stretch = 0, shear = 0]: readonly number[]): Affine {
  const [cos, sin] = [Math.cos(turn), Math.sin(turn)].map((value) => value * Math.exp(zoom));
  return [cos + stretch, shear - sin, x, sin + shear, cos - stretch, y];
}

/** The furthest that a map moves a corner of a window that is centred on the origin. */
export function cornerMove([a, b, c, d, e, f]: Affine, [height, width]: readonly number[]): number {
  return Math.max(
    ...[-width / 2, width / 2].flatMap((x) =>
      [-height / 2, height / 2].map((y) => Math.hypot(a * x + b * y + c - x, d * x + e * y + f - y)),
    ),
  );
}

/** Bilinear interpolation; beyond its edges the image repeats them. */
function sample(image: Float64Array, height: number, width: number, x: number, y: number): number {
  const [across, down] = [Math.min(Math.max(x, 0), width - 1), Math.min(Math.max(y, 0), height - 1)];
  const [column, row] = [Math.min(Math.floor(across), width - 2), Math.min(Math.floor(down), height - 2)];
  const at = row * width + column;
  const upper = image[at] + (across - column) * (image[at + 1] - image[at]);
  const lower = image[at + width] + (across - column) * (image[at + width + 1] - image[at + width]);
  return upper + (down - row) * (lower - upper);
}

/** Writes what a centred window sees of an image through a map, and its derivative along each generator. */
export function warp(
  out: { pixels: Float64Array; derivatives: readonly Float64Array[] },
  { image, shape }: { image: Float64Array; shape: readonly number[] },
  [a, b, c, d, e, f]: Affine,
  [height, width]: readonly number[],
  generators: readonly Affine[],
): void {
  const stride = width + 2;
  // One pixel more on each side serves the central differences.
  const framed = new Float64Array((height + 2) * stride).map((_, i) => {
    const x = (i % stride) - (width + 1) / 2;
    const y = Math.floor(i / stride) - (height + 1) / 2;
    return sample(image, shape[0], shape[1], a * x + b * y + c, d * x + e * y + f);
  });
  for (let row = 0, i = 0; row < height; row++) {
    for (let column = 0; column < width; column++, i++) {
      const at = (row + 1) * stride + column + 1;
      const x = column - (width - 1) / 2;
      const y = row - (height - 1) / 2;
      const across = (framed[at + 1] - framed[at - 1]) / 2;
      const down = (framed[at + stride] - framed[at - stride]) / 2;
      out.pixels[i] = framed[at];
      for (let k = 0; k < generators.length; k++) {
        const g = generators[k];
        out.derivatives[k][i] = across * (g[0] * x + g[1] * y + g[2]) + down * (g[3] * x + g[4] * y + g[5]);
      }
    }
  }
}
