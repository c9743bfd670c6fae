import { splitInto, splitter } from '../../core/arrays.js';
import type { Context, ResidentArray } from '../../core/contracts/context.js';
import type { Operator } from '../../core/contracts/operator.js';
import { spaceOf } from '../../core/space.js';
import { warp, type Affine } from './warp.js';

/** A derivative with less than this part outside the span of the others adds no direction of its own. */
const DEPENDENT = 1e-8;

/** The warped images to first order in their maps: D + Qu, where each image's columns of Q are orthonormal. */
export interface LinearizedWarps {
  /** D: one warped image of unit norm in each row. */
  readonly rows: Float64Array;
  /** The norms that the rows had. */
  readonly norms: readonly number[];
  /** −Q */
  readonly operator: Operator;
  /** For each image, the step along the generators that u stands for. */
  readonly stepsOf: (u: Float64Array) => number[][];
}

export function linearizeWarps(
  { data, space }: ResidentArray,
  maps: readonly Affine[],
  window: readonly number[],
  generators: readonly Affine[],
  context: Context,
): LinearizedWarps {
  const { vector, allocate } = context;
  const [count, ...shape] = space.shape;
  const pixels = window[0] * window[1];
  const images = splitInto(
    data,
    maps.map(() => data.length / count),
  );
  const rowsOf = splitter(maps.map(() => pixels));
  const rows = allocate(count * pixels);
  const frames = rowsOf(rows).map((row, i) => {
    const basis = generators.map(() => allocate(pixels));
    warp({ pixels: row, derivatives: basis }, { image: images[i], shape }, maps[i], window, generators);
    const norm = vector.norm(row);
    vector.scale(row, 1 / norm, row);
    // Gram-Schmidt, after the row itself: normalising takes a change of brightness out of each derivative.
    const triangle = basis.map((column, k) => {
      vector.scale(column, 1 / norm, column);
      const length = vector.norm(column);
      const shares = [row, ...basis.slice(0, k)].map((earlier) => {
        const share = vector.dot(earlier, column);
        vector.combine(column, 1, column, -share, earlier);
        return share;
      });
      const rest = vector.norm(column);
      if (!(rest > DEPENDENT * length)) {
        throw context.invalid(
          `images[${i}] has too little detail in the window to fix its transform. Leave it out, widen the window or choose a simpler transform.`,
        );
      }
      vector.scale(column, 1 / rest, column);
      return [...shares.slice(1), rest];
    });
    return { basis, triangle, norm };
  });
  const order = generators.length;
  return {
    rows,
    norms: frames.map(({ norm }) => norm),
    operator: {
      domain: spaceOf([count, order]),
      range: spaceOf([count, pixels]),
      properties: { orthogonalColumns: 1, norm: 1 },
      apply(out, u) {
        out.fill(0);
        rowsOf(out).forEach((row, i) =>
          frames[i].basis.forEach((column, k) => vector.combine(row, 1, row, -u[i * order + k], column)),
        );
      },
      adjoint: (out, y) =>
        rowsOf(y).forEach((row, i) =>
          frames[i].basis.forEach((column, k) => (out[i * order + k] = -vector.dot(column, row))),
        ),
    },
    stepsOf: (u) =>
      frames.map(({ triangle }, i) => {
        const step = Array.from(u.subarray(i * order, (i + 1) * order));
        for (let k = order - 1; k >= 0; k--) {
          step[k] /= triangle[k][k];
          for (let j = 0; j < k; j++) step[j] -= triangle[k][j] * step[k];
        }
        return step;
      }),
  };
}
