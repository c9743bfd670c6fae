import type { Context } from '../../core/contracts/context.js';

interface Pair {
  /** s = x⁺ − x */
  readonly move: Float64Array;
  /** y = g⁺ − g */
  readonly change: Float64Array;
  /** ⟨s, y⟩ */
  curvature: number;
  /** Passed from the first loop of the recursion to the second. */
  share: number;
}

/** The inverse Hessian that the last few steps imply, as in Nocedal, "Updating Quasi-Newton Matrices with Limited Storage". */
export class SecantMemory {
  /** Newest first. The last one is a spare, so that a rejected pair overwrites nothing. */
  readonly #pairs: Pair[];
  readonly #vector: Context['vector'];
  #count = 0;
  #scale = 1;

  constructor(capacity: number, size: number, { allocate, vector }: Context) {
    this.#pairs = Array.from({ length: capacity + 1 }, () => ({
      move: allocate(size),
      change: allocate(size),
      curvature: 0,
      share: 0,
    }));
    this.#vector = vector;
  }

  /** Forgets all steps, which leaves scale·I. */
  clear(scale = this.#scale): void {
    this.#count = 0;
    this.#scale = scale;
  }

  /** Learns from a step, unless rounding has made its curvature look non-positive. */
  record(x: Float64Array, nextX: Float64Array, gradient: Float64Array, nextGradient: Float64Array): void {
    const vector = this.#vector;
    const capacity = this.#pairs.length - 1;
    const pair = this.#pairs[capacity];
    vector.combine(pair.move, 1, nextX, -1, x);
    vector.combine(pair.change, 1, nextGradient, -1, gradient);
    pair.curvature = vector.dot(pair.move, pair.change);
    const scale = pair.curvature / vector.dot(pair.change, pair.change);
    if (!(scale > 0 && scale < Infinity)) return;
    this.#scale = scale;
    this.#pairs.copyWithin(1, 0)[0] = pair;
    this.#count = Math.min(this.#count + 1, capacity);
  }

  /** out = −H·gradient, by the two-loop recursion. */
  direction(out: Float64Array, gradient: Float64Array): void {
    const vector = this.#vector;
    vector.scale(out, -1, gradient);
    for (let k = 0; k < this.#count; k++) {
      const pair = this.#pairs[k];
      pair.share = vector.dot(pair.move, out) / pair.curvature;
      vector.combine(out, 1, out, -pair.share, pair.change);
    }
    vector.scale(out, this.#scale, out);
    for (let k = this.#count - 1; k >= 0; k--) {
      const { move, change, curvature, share } = this.#pairs[k];
      vector.combine(out, 1, out, share - vector.dot(change, out) / curvature, move);
    }
  }
}
