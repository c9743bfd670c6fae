import type { Context } from '../../../core/contracts/context.js';
import type { MatrixLayout } from '../matrix-layout.js';

/** The prox of a symmetric function, which is given singular values, largest first. `out` is never `values`. */
export type ValueProx = (out: Float64Array, values: Float64Array, step: number) => unknown;

/** The error in the eigenvalues of a Gram matrix, relative to the largest. */
const GRAM_ROUNDING = 4 * Number.EPSILON;
/** Errors are measured against the result, unless it is less than this part of the input. */
const LEAST_RESULT = 1e-3;

/** The singular values of a real matrix before and after a prox, and how much an error in them would matter. */
export class Spectrum {
  readonly before: Float64Array;
  readonly after: Float64Array;
  /** How many of `after` are not zero. */
  kept = 0;
  step = 1;
  readonly #layout: MatrixLayout;
  readonly #prox: ValueProx;
  readonly #trial: Float64Array;
  readonly #input: Float64Array;
  readonly #output: Float64Array;

  constructor(
    context: Context,
    layout: MatrixLayout,
    prox: ValueProx,
    readonly accuracy: number,
  ) {
    this.#layout = layout;
    this.#prox = prox;
    [this.before, this.after, this.#trial] = [0, 0, 0].map(() => context.allocate(layout.short));
    [this.#input, this.#output] = [0, 0].map(() => context.allocate(layout.count));
  }

  /** The error that is allowed in the result. */
  get tolerance(): number {
    return this.accuracy * Math.max(this.after[0], LEAST_RESULT * this.before[0]);
  }

  /** Fills `after` from `before`, and returns the number kept. */
  threshold(): number {
    this.#map(this.after, this.before);
    this.kept = this.after.findLastIndex((value) => value !== 0) + 1;
    return this.kept;
  }

  /** The same from `count` eigenvalues of the Gram matrix, the rest being taken as zero. */
  thresholdSquares(squares: Float64Array, count: number): number {
    for (let i = 0; i < count; i++) this.before[i] = Math.sqrt(Math.max(squares[i], 0));
    this.before.fill(0, count);
    return this.threshold();
  }

  gain(i: number): number {
    return i < this.kept ? this.after[i] / this.before[i] : 0;
  }

  /** Whether the result survives the rounding of a Gram matrix, which moves the values and mixes the vectors. */
  survivesSquaring(): boolean {
    const { before, after, tolerance } = this;
    if (this.kept > 0 && before[this.kept - 1] === 0) return false;
    const noise = GRAM_ROUNDING * before[0] ** 2;
    for (let i = 0; i < Math.min(this.kept, before.length - 1); i++) {
      const mixing = noise / (before[i] ** 2 - before[i + 1] ** 2 + noise);
      if (!(mixing * before[i] * Math.abs(this.gain(i) - this.gain(i + 1)) <= tolerance)) return false;
    }
    const trial = this.#trial;
    for (let i = 0; i < before.length; i++) trial[i] = Math.sqrt(before[i] ** 2 + noise);
    this.#map(trial, trial);
    // The sums make sure of the function's value too, which is read off `after`.
    let drift = 0;
    let total = 0;
    for (let i = 0; i < before.length; i++) {
      drift += Math.abs(trial[i] - after[i]);
      total += after[i];
    }
    return drift <= Math.max(tolerance, this.accuracy * total);
  }

  /** Whether the result would be the same if all the dropped values were as large as `ceiling`. */
  ignores(ceiling: number): boolean {
    const { after, kept, tolerance } = this;
    const trial = this.#trial;
    trial.set(this.before);
    this.#map(trial, trial.fill(ceiling, kept));
    return trial.every((value, i) => (i < kept ? Math.abs(value - after[i]) <= tolerance : value === 0));
  }

  #map(out: Float64Array, values: Float64Array): void {
    const output = this.#output;
    this.#prox(output, this.#layout.distinct(this.#input, values), this.step);
    // A symmetric prox keeps order and sign except among ties and zeros, where any order is as good.
    let sorted = true;
    for (let i = 0; i < output.length; i++) {
      output[i] = Math.abs(output[i]);
      if (i > 0 && output[i] > output[i - 1]) sorted = false;
    }
    if (!sorted) output.sort().reverse();
    this.#layout.repeated(out, output);
  }
}
