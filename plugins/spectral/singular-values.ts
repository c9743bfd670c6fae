import type { Context } from '../../core/contracts/context.js';
import type { Prox, Term, TermProperties } from '../../core/contracts/term.js';
import type { MatrixLayout } from './matrix-layout.js';
import { Memo } from './memo.js';
import { mapBySvd } from './thresholding/by-svd.js';
import { canSquare, Factors } from './thresholding/factors.js';
import { Spectrum, type ValueProx } from './thresholding/spectrum.js';
import { createThresholding, DEFAULT_ACCURACY, type Method } from './thresholding/thresholding.js';

/** A function of the singular values of a matrix. */
export interface SpectralTerm extends Prox {
  /** The number of singular values above rounding; it costs no decomposition for the last output of `prox`. */
  readonly rank: (x: Float64Array) => number;
  /** The method that served the last call of `prox`. */
  readonly lastMethod: () => Method | undefined;
}

/**
 * What the functions of singular values are made of. Only `prox` has state; the rest remembers its last
 * answers, which saves work and changes no iterate. A matrix that is not finite gives NaN at once, so that a
 * run reports it as divergence, with the iteration.
 */
export class SingularValues {
  readonly #context: Context;
  readonly #layout: MatrixLayout;
  readonly #factors: Factors;
  readonly #spectrum: Spectrum;
  readonly #threshold: ReturnType<typeof createThresholding>;
  readonly #lastOutput: Memo;
  readonly #lastMeasured: Memo;
  readonly #lastBounded: Memo;
  /** The real matrix of a result; the memo's own array when the variable is real. */
  readonly #result: Float64Array;
  readonly #values: Float64Array;
  readonly #bound: Float64Array;
  #lastMethod: Method | undefined;

  constructor(
    context: Context,
    layout: MatrixLayout,
    { method, accuracy = DEFAULT_ACCURACY }: { method: Method | 'auto'; accuracy?: number },
    prox: ValueProx,
  ) {
    const { space, count } = layout;
    this.#context = context;
    this.#layout = layout;
    this.#factors = new Factors(context, layout);
    this.#spectrum = new Spectrum(context, layout, prox, accuracy);
    this.#threshold = createThresholding(context, this.#factors, this.#spectrum, method);
    this.#lastOutput = new Memo(context, space.size, count);
    this.#lastMeasured = new Memo(context, space.size, count);
    this.#lastBounded = new Memo(context, space.size, 1);
    this.#result = space.complex ? context.allocate(layout.rows * layout.columns) : this.#lastOutput.matrix;
    this.#values = context.allocate(count);
    this.#bound = context.allocate(1);
  }

  /** The members that all such terms share, with `own` laid over them. */
  term(own: Term): SpectralTerm {
    const { accuracy } = this.#spectrum;
    const loose: TermProperties =
      accuracy > DEFAULT_ACCURACY ? { accuracy: 'iterative', tolerance: accuracy } : {};
    return {
      space: this.#layout.space,
      prox: (out, x, step) => this.#prox(out, x, step),
      rank: (x) => this.of(x).reduce((rank, value) => rank + Math.sign(value), 0),
      lastMethod: () => this.#lastMethod,
      ...own,
      properties: { ...loose, ...own.properties },
    };
  }

  /**
   * The singular values of x, largest first, with those at rounding level as zeros. Valid until the next call.
   * For the last output of the prox they are the values it aimed at, which its own accuracy separates from x's.
   */
  of(x: Float64Array): Float64Array {
    const values = this.#values;
    if (!this.#lastOutput.recall(values, x)) this.measure(x);
    const rounding = Math.max(this.#layout.long, 16) * Number.EPSILON * values[0];
    for (let i = 0; i < values.length; i++) if (values[i] <= rounding) values[i] = 0;
    return values;
  }

  /** The singular values of x as an SVD finds them, whatever the accuracy of the prox. Valid until the next call. */
  measure(x: Float64Array): Float64Array {
    const values = this.#values;
    if (this.#lastMeasured.recall(values, x)) return values;
    const largest = this.#context.vector.maxAbs(x);
    if (!Number.isFinite(largest)) return values.fill(NaN);
    // Every run measures its start, which is mostly 0.
    if (largest === 0) return values.fill(0);
    const layout = this.#layout;
    const { before } = this.#spectrum;
    this.#factors.dense.svd(before, undefined, layout.embed(x), layout.rows, layout.columns);
    this.#lastMeasured.remember(x, layout.distinct(values, before));
    return values;
  }

  /** An upper bound on the largest singular value, which exceeds it by rounding alone. */
  largest(x: Float64Array): number {
    const bound = this.#bound;
    if (this.#lastBounded.recall(bound, x)) return bound[0];
    const layout = this.#layout;
    const margin = 1 + (layout.long + layout.short) * Number.EPSILON;
    if (!canSquare(this.#context.vector.maxAbs(x))) return margin * this.measure(x)[0];
    const { before } = this.#spectrum;
    this.#factors.dense.eigen(before, undefined, this.#factors.gram(layout.embed(x)), layout.short);
    bound[0] = margin * Math.sqrt(before[0]);
    this.#lastBounded.remember(x, bound);
    return bound[0];
  }

  /** Makes the gradient of a function of the singular values from its gradient in them. */
  gradient(inValues: NonNullable<Term['gradient']>): NonNullable<Term['gradient']> {
    const layout = this.#layout;
    const { before, after } = this.#spectrum;
    const slopes = this.#context.allocate(layout.count);
    return (out, x) => {
      if (!Number.isFinite(this.#context.vector.maxAbs(x))) return out.fill(NaN);
      const result = layout.space.complex ? this.#result : out;
      mapBySvd(result, layout.embed(x), this.#factors, this.#spectrum, () => {
        inValues(slopes, layout.distinct(this.#values, before));
        layout.repeated(after, slopes);
        return layout.short;
      });
      return layout.extract(out, result);
    };
  }

  #prox(out: Float64Array, x: Float64Array, step: number): void {
    const largest = this.#context.vector.maxAbs(x);
    if (!Number.isFinite(largest)) {
      out.fill(NaN);
      return;
    }
    const layout = this.#layout;
    const { matrix } = this.#lastOutput;
    this.#spectrum.step = step;
    this.#lastMethod = this.#threshold(this.#result, layout.embed(x), largest);
    layout.extract(matrix, this.#result);
    this.#lastOutput.remember(matrix, layout.distinct(this.#values, this.#spectrum.after));
    out.set(matrix);
  }
}
