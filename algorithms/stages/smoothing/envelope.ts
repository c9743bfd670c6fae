import type { Context } from '../../../core/contracts/context.js';
import type { Operator } from '../../../core/contracts/operator.js';
import type { Term } from '../../../core/contracts/term.js';

/** h(Kx) smoothed to max ⟨u, Kx⟩ − h*(u) − (μ/2w)‖u‖², where w is h's weight, so that μ is in the units of Kx. */
export class Envelope {
  /** The maximiser u at the last point: the term's dual candidate. In slots. */
  readonly dual: Float64Array;
  /** h less its envelope at the last point, up to the envelope's own quadratic: what only a smaller μ can remove. */
  bias = 0;
  readonly #weight: number;
  readonly #image: Float64Array;
  readonly #nearest: Float64Array;

  constructor(
    readonly context: Context,
    readonly fn: Term,
    readonly operator: Operator | undefined,
    dual: Float64Array,
  ) {
    this.dual = dual;
    [this.#image, this.#nearest] = [0, 1].map(() => context.allocate(dual.length));
    const spike = fn.value!(this.#image.fill(1, 0, 1));
    const weight = spike > 0 && spike < Infinity ? spike : fn.value!(this.#image.fill(1)) / dual.length;
    this.#weight = weight > 0 && weight < Infinity ? weight : 1;
  }

  lipschitz(smoothing: number): number {
    return (this.#weight * (this.operator ? this.context.norm(this.operator) ** 2 : 1)) / smoothing;
  }

  /** The μ at which all of Kx lies in the quadratic part of the envelope. */
  reach(x: Float64Array): number {
    const { vector } = this.context;
    const image = this.#imageOf(x);
    const largest = vector.maxAbs(image);
    // The dual norm of a multiple that is surely outside the dual ball.
    vector.scale(this.#nearest, (2 * this.#weight) / (largest || 1), image);
    return largest / (2 * (this.fn.conjugate?.scale?.(this.#nearest) || 0.5));
  }

  /** Adds the gradient at x to `gradient`, using `scratch`, and returns the value. */
  accumulate(gradient: Float64Array, x: Float64Array, smoothing: number, scratch: Float64Array): number {
    const { fn, operator, dual, context } = this;
    const { vector } = context;
    const step = smoothing / this.#weight;
    const image = this.#imageOf(x);
    fn.prox!(this.#nearest, image, step);
    if (fn.conjugate?.prox) {
      // The difference below would lose all its digits for a small μ.
      vector.scale(dual, 1 / step, image);
      context.uncounted(() => fn.conjugate!.prox!(dual, dual, 1 / step));
    } else {
      vector.combine(dual, 1 / step, image, -1 / step, this.#nearest);
    }
    operator?.adjoint(scratch, dual);
    vector.combine(gradient, 1, gradient, 1, operator ? scratch : dual);
    const quadratic = (step / 2) * vector.dot(dual, dual);
    const value = fn.value!(this.#nearest) + quadratic;
    this.bias = Math.max(0, fn.value!(image) - value - quadratic);
    return value;
  }

  #imageOf(x: Float64Array): Float64Array {
    this.operator?.apply(this.#image, x);
    return this.operator ? this.#image : x;
  }
}
