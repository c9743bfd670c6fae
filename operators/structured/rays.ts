// The exact lengths of straight lines within the unit pixels of an image.
import type { CompressedMatrix } from '../../core/contracts/arrays.js';
import type { Operator } from '../../core/contracts/operator.js';

/** The line x·cos(angle) + y·sin(angle) = offset, with x rightwards and y upwards from the image's centre. */
export interface Ray {
  readonly angle: number;
  readonly offset: number;
}

/** The rounding of angles and offsets, in pixels. Within it a ray counts as running along a pixel's side. */
const ROUNDING = 1e-12;

/** Follows one ray at a time; the first `trace(ray)` entries of `pixels` and `lengths` are then its path. */
export class Tracer {
  readonly pixels: Int32Array;
  readonly lengths: Float64Array;

  constructor(
    readonly rows: number,
    readonly columns: number,
  ) {
    this.pixels = new Int32Array(2 * Math.max(rows, columns));
    this.lengths = new Float64Array(this.pixels.length);
  }

  /** Crosses the rows, or the columns if the ray is nearer horizontal; in each it meets at most two pixels. */
  trace({ angle, offset }: Ray): number {
    const { rows, columns, pixels, lengths } = this;
    const cosine = Math.cos(angle);
    const sine = Math.sin(angle);
    const steep = Math.abs(cosine) >= Math.abs(sine);
    const strips = steep ? rows : columns;
    const cells = steep ? columns : rows;
    const stripStride = steep ? columns : 1;
    const cellStride = steep ? 1 : columns;
    const major = steep ? cosine : -sine;
    const length = 1 / Math.abs(major);
    const slope = (steep ? sine : -cosine) / major;
    const aligned = Math.abs(slope) < ROUNDING;
    const drift = aligned ? 0 : slope;
    // Where the ray is furthest along the cells of the first strip.
    let furthest = cells / 2 + offset / major - (drift * strips) / 2 + Math.max(drift, 0);
    // A ray along the side between two pixels is shared equally.
    const shared = aligned && Math.abs(furthest - Math.round(furthest)) < ROUNDING * cells;
    if (shared) furthest = Math.round(furthest);
    const alignedPart = shared ? length / 2 : length;
    const lengthPerCell = length / Math.abs(slope);

    let count = 0;
    for (let strip = 0; strip < strips; strip++) {
      const position = furthest + drift * strip;
      if (position < 0 || position >= cells + 1) continue;
      const cell = position | 0;
      const part = aligned ? alignedPart : Math.min((position - cell) * lengthPerCell, length);
      const pixel = strip * stripStride + cell * cellStride;
      if (cell > 0 && part < length) {
        pixels[count] = pixel - cellStride;
        lengths[count++] = length - part;
      }
      if (cell < cells && part > 0) {
        pixels[count] = pixel;
        lengths[count++] = part;
      }
    }
    return count;
  }
}

/** The matrix of lengths, one row for each ray; or nothing if it has more than `most` entries. */
export function rayMatrix(tracer: Tracer, rays: readonly Ray[], most: number): CompressedMatrix | undefined {
  const indptr = new Int32Array(rays.length + 1);
  let entries = 0;
  for (let r = 0; r < rays.length; r++) {
    indptr[r + 1] = entries += tracer.trace(rays[r]);
    if (entries > most) return undefined;
  }
  const data = new Float64Array(entries);
  const indices = new Int32Array(entries);
  for (let r = 0; r < rays.length; r++) {
    const count = tracer.trace(rays[r]);
    data.set(tracer.lengths.subarray(0, count), indptr[r]);
    indices.set(tracer.pixels.subarray(0, count), indptr[r]);
  }
  return { format: 'csr', shape: [rays.length, tracer.rows * tracer.columns], data, indices, indptr };
}

/** The products of that matrix, which trace every ray again and store nothing. */
export function tracedProducts(tracer: Tracer, rays: readonly Ray[]): Pick<Operator, 'apply' | 'adjoint'> {
  const { pixels, lengths } = tracer;
  return {
    apply(out, x) {
      for (let r = 0; r < rays.length; r++) {
        let sum = 0;
        for (let k = tracer.trace(rays[r]) - 1; k >= 0; k--) sum += lengths[k] * x[pixels[k]];
        out[r] = sum;
      }
    },
    adjoint(out, y) {
      out.fill(0);
      for (let r = 0; r < rays.length; r++) {
        const value = y[r];
        for (let k = tracer.trace(rays[r]) - 1; k >= 0; k--) out[pixels[k]] += lengths[k] * value;
      }
    },
  };
}
