// Groups the similar patches of an image into stacks, a batch at a time, and averages the cleaned stacks back.
import { adaptiveMedian, type Plane } from './impulses.js';

export interface PatchOptions {
  readonly patchSize: number;
  readonly stackSize: number;
  readonly searchRadius: number;
}

function average(
  means: Float64Array,
  counts: Uint32Array,
  pixels: Int32Array,
  values: Float64Array,
): Float64Array {
  pixels.forEach((pixel, k) => (means[pixel] += (values[k] - means[pixel]) / ++counts[pixel]));
  return means;
}

export class PatchStacks {
  /** The patches in each stack, and the pixels in each patch. */
  readonly shape: readonly [number, number];
  /** The image with its impulses filled in as far as the stacks have come, and 0 where it had one. */
  readonly filled: Float64Array;
  readonly trusted: Float64Array;
  /** The mean of the cleaned patches over each pixel; `filled` where there are none yet. */
  readonly estimate: Float64Array;
  readonly #counts: Uint32Array;
  /** From a patch's first pixel to each of its pixels. */
  readonly #offsets: Int32Array;
  /** The first pixel of the last patch, on each axis. */
  readonly #last: readonly [number, number];
  readonly #distances: Float64Array;
  /** Marks the first pixel of each patch that is in a stack. */
  readonly #stacked: Uint8Array;
  readonly #stride: number;
  #next: [number, number] | undefined = [0, 0];
  #filledUpTo = 0;

  constructor(
    readonly plane: Plane,
    readonly options: PatchOptions,
  ) {
    const { values, rows, columns } = plane;
    const { patchSize, stackSize, searchRadius } = options;
    const [height, width] = [Math.min(patchSize, rows), Math.min(patchSize, columns)];
    this.#offsets = Int32Array.from(
      { length: height * width },
      (_, k) => Math.floor(k / width) * columns + (k % width),
    );
    this.#last = [rows - height, columns - width];
    const [down, across] = this.#last.map((last) => Math.min(last, 2 * searchRadius) + 1);
    this.#distances = new Float64Array(down * across);
    this.shape = [Math.min(stackSize, down * across), height * width];
    this.#stride = Math.ceil((2 * patchSize) / 3);
    [this.filled, this.estimate] = [values.slice(), values.slice()];
    this.trusted = new Float64Array(values.length);
    this.#counts = new Uint32Array(values.length);
    this.#stacked = new Uint8Array(values.length);
  }

  /** The pixels of up to `most` further stacks, patch by patch; none once every pixel has been in one. */
  take(most: number): Int32Array {
    const corners: number[] = [];
    while (this.#next && corners.length < most * this.shape[0]) {
      const [row, column] = this.#next;
      const onward = (at: number, axis: number): number => Math.min(at + this.#stride, this.#last[axis]);
      if (column < this.#last[1]) this.#next = [row, onward(column, 1)];
      else this.#next = row < this.#last[0] ? [onward(row, 0), 0] : undefined;
      // A patch that another has drawn into its stack needs none of its own.
      if (!this.#stacked[row * this.plane.columns + column]) corners.push(...this.#similarTo(row, column));
    }
    const area = this.#offsets.length;
    return new Int32Array(corners.length * area).map(
      (_, k) => corners[Math.floor(k / area)] + this.#offsets[k % area],
    );
  }

  /** Averages cleaned stacks into the estimate. */
  put(pixels: Int32Array, cleaned: Float64Array): void {
    average(this.estimate, this.#counts, pixels, cleaned);
  }

  /** What `put` would make of the estimate. */
  preview(pixels: Int32Array, cleaned: Float64Array): Float64Array {
    return average(this.estimate.slice(), this.#counts.slice(), pixels, cleaned);
  }

  #fillThrough(last: number): void {
    for (; this.#filledUpTo <= last; this.#filledUpTo++) {
      const pixel = this.#filledUpTo;
      this.filled[pixel] = this.estimate[pixel] = adaptiveMedian(this.plane, pixel);
      this.trusted[pixel] = Number(this.filled[pixel] === this.plane.values[pixel]);
    }
  }

  /** The first pixels of the nearest patches, the patch itself among them. The search window slides off the edges. */
  #similarTo(row: number, column: number): number[] {
    const { filled } = this;
    const { columns } = this.plane;
    const { searchRadius } = this.options;
    const [offsets, distances] = [this.#offsets, this.#distances];
    const across = Math.min(this.#last[1], 2 * searchRadius) + 1;
    const [top, left] = [row, column].map((at, axis) =>
      Math.max(Math.min(at - searchRadius, this.#last[axis] - 2 * searchRadius), 0),
    );
    const cornerOf = (k: number): number => (top + Math.floor(k / across)) * columns + left + (k % across);
    this.#fillThrough(cornerOf(distances.length - 1) + offsets[offsets.length - 1]);
    const own = row * columns + column;
    for (let k = 0; k < distances.length; k++) {
      const corner = cornerOf(k);
      let sum = corner === own ? -1 : 0;
      for (let i = 0; i < offsets.length; i++) {
        const difference = filled[corner + offsets[i]] - filled[own + offsets[i]];
        sum += difference * difference;
      }
      distances[k] = sum;
    }
    const limit = distances.toSorted()[this.shape[0] - 1];
    const [nearer, tied]: number[][] = [[], []];
    distances.forEach(
      (distance, k) => distance <= limit && (distance < limit ? nearer : tied).push(cornerOf(k)),
    );
    const corners = [...nearer, ...tied].slice(0, this.shape[0]);
    for (const corner of corners) this.#stacked[corner] = 1;
    return corners;
  }
}
