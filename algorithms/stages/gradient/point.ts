import type { Context } from '../../../core/contracts/context.js';
import type { Iterate } from '../../../core/contracts/rules.js';
import type { Term } from '../../../core/contracts/term.js';

/** The two functions of min f + g, and what their points share. */
export interface Landscape {
  readonly context: Context;
  readonly smooth: Term;
  readonly regularizer: Term;
  /** Scratch for ∇loss(Ax). */
  readonly lossGradient: Float64Array;
}

/** A vector with Ax, f and ∇f, each computed when first needed and carried through affine combinations. */
export class Point implements Iterate {
  readonly x: Float64Array;
  readonly cached: { image: Float64Array; gradient: Float64Array; value: number };
  readonly known = { image: false, gradient: false, value: false };
  readonly #landscape: Landscape;

  constructor(landscape: Landscape, size: number) {
    const { allocate } = landscape.context;
    this.#landscape = landscape;
    this.x = allocate(size);
    this.cached = { image: allocate(landscape.lossGradient.length), gradient: allocate(size), value: 0 };
  }

  /** To be called after writing to `x`. */
  moved(): void {
    this.known.image = this.known.gradient = this.known.value = false;
  }

  /** Ax where f(x) = loss(Ax); otherwise x. */
  image(): Float64Array {
    const operator = this.#landscape.smooth.composed?.operator;
    if (!operator) return this.x;
    if (!this.known.image) operator.apply(this.cached.image, this.x);
    this.known.image = true;
    return this.cached.image;
  }

  gradient(): Float64Array {
    const { smooth, lossGradient } = this.#landscape;
    if (this.known.gradient) return this.cached.gradient;
    if (smooth.composed) {
      smooth.composed.outer.gradient!(lossGradient, this.image());
      smooth.composed.operator.adjoint(this.cached.gradient, lossGradient);
    } else {
      smooth.gradient!(this.cached.gradient, this.x);
    }
    this.known.gradient = true;
    return this.cached.gradient;
  }

  value(): number {
    const { smooth } = this.#landscape;
    if (!this.known.value) this.cached.value = (smooth.composed?.outer ?? smooth).value!(this.image());
    this.known.value = true;
    return this.cached.value;
  }

  objective(): number {
    return this.value() + (this.#landscape.regularizer.value?.(this.x) ?? 0);
  }

  /** this = origin + weight·(to − from), where any of the three may be this point. It costs no product. */
  setTo(origin: Point, weight: number, to: Point, from: Point): void {
    const { context, smooth } = this.#landscape;
    const { addDifference } = context.vector;
    const image = origin.known.image && to.known.image && from.known.image;
    // Only a quadratic's gradient is affine.
    const gradient =
      smooth.hessian !== undefined && origin.known.gradient && to.known.gradient && from.known.gradient;
    addDifference(this.x, origin.x, weight, to.x, from.x);
    if (image)
      addDifference(this.cached.image, origin.cached.image, weight, to.cached.image, from.cached.image);
    if (gradient)
      addDifference(
        this.cached.gradient,
        origin.cached.gradient,
        weight,
        to.cached.gradient,
        from.cached.gradient,
      );
    this.known.image = image;
    this.known.gradient = gradient;
    this.known.value = false;
  }

  copy(other: Point): void {
    this.x.set(other.x);
    if (other.known.image) this.cached.image.set(other.cached.image);
    if (other.known.gradient) this.cached.gradient.set(other.cached.gradient);
    this.cached.value = other.cached.value;
    Object.assign(this.known, other.known);
  }
}
