import type { Workspace } from '../workspace.js';
import { copyColumns, type ScaledMatrix } from './inputs.js';
import { orthogonalKernels, STRIP, type OrthogonalKernels } from './orthogonal-kernels.js';
import { Scratch } from './scratch.js';

/** In a matrix of unit size, a sum of squares below this is dropped before it can underflow. */
const NEGLIGIBLE_SQUARES = 1e-280;

/** An orthogonal matrix Q = H₀H₁…, kept as its Householder reflections Hⱼ = I − vⱼvⱼᵀ. */
export class Reflections {
  readonly #kernels: OrthogonalKernels;
  readonly #scratch: Scratch;
  /** Row j holds vⱼ, from column j + shift on. */
  #normals: Float64Array = new Float64Array(0);
  #size = 0;
  #shift = 0;
  #count = 0;

  constructor(workspace: Workspace) {
    this.#kernels = workspace.load(orthogonalKernels);
    this.#scratch = new Scratch(workspace);
  }

  /** Starts again from the identity of a size. Reflection j will leave the first j + shift entries alone. */
  reset(size: number, capacity: number, shift: number): void {
    this.#normals = this.#scratch.take(size * capacity);
    this.#size = size;
    this.#shift = shift;
    this.#count = 0;
  }

  /**
   * Adds the reflection that turns the vector source[offset], source[offset + step], … into a multiple of
   * its first axis, and returns that multiple.
   */
  add(source: Float64Array, offset: number, step: number): number {
    const normals = this.#normals;
    const start = this.#start(this.#count);
    const end = ++this.#count * this.#size;
    const head = source[offset];
    let squares = 0;
    for (let i = start + 1, from = offset + step; i < end; i++, from += step) {
      normals[i] = source[from];
      squares += source[from] * source[from];
    }
    if (squares < NEGLIGIBLE_SQUARES) {
      normals.fill(0, start, end);
      return head;
    }
    const image = (head < 0 ? 1 : -1) * Math.sqrt(head * head + squares);
    normals[start] = head - image;
    const factor = 1 / Math.sqrt(image * (image - head));
    for (let i = start; i < end; i++) normals[i] *= factor;
    return image;
  }

  /** Copies the newest v, without its leading zeros, to `out` from `offset` on. */
  copyNewest(out: Float64Array, offset: number): void {
    const normals = this.#normals;
    const end = this.#count * this.#size;
    for (let i = this.#start(this.#count - 1); i < end; i++) out[offset++] = normals[i];
  }

  /** strip = Q·strip. A strip that is zero from row `height` on needs only the reflections before that. */
  apply(strip: Float64Array, height = this.#count): void {
    for (let j = Math.min(height, this.#count) - 1; j >= 0; j--) this.#reflect(strip, j);
  }

  /** Becomes the Q of a = QR, and writes R, which has as many rows as the shorter side of a. */
  factor(r: Float64Array, a: ScaledMatrix, strip: Float64Array): void {
    const { rows, columns } = a;
    const short = Math.min(rows, columns);
    this.reset(rows, short, 0);
    r.fill(0, 0, short * columns);
    for (let first = 0; first < columns; first += STRIP) {
      const width = Math.min(STRIP, columns - first);
      if (width < STRIP) strip.fill(0, 0, rows * STRIP);
      copyColumns(strip, STRIP, a, first, width);
      for (let j = 0; j < this.#count; j++) this.#reflect(strip, j);
      for (let lane = 0, j = first; lane < width; lane++, j++) {
        for (let i = 0; i < Math.min(j, short); i++) r[i * columns + j] = strip[i * STRIP + lane];
        if (j >= short) continue;
        r[j * columns + j] = this.add(strip, j * STRIP + lane, STRIP);
        this.#reflect(strip, j);
      }
    }
  }

  #start(j: number): number {
    return j * this.#size + j + this.#shift;
  }

  #reflect(strip: Float64Array, j: number): void {
    const firstRow = j + this.#shift;
    this.#kernels.reflectStrip(strip, firstRow, this.#normals, this.#start(j), this.#size - firstRow);
  }
}
