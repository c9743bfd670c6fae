import type { Counts } from '../contracts/events.js';

type Call = keyof Counts;

/** Counts the outermost operator and prox calls, so that a composition is one call and not one for each part. */
export class Tally {
  readonly counts = { operator: 0, adjoint: 0, prox: 0 };
  readonly #depth = { products: 0, prox: 0 };

  add(call: Call, amount: number): void {
    if (this.#depth[call === 'prox' ? 'prox' : 'products'] === 0) this.counts[call] += amount;
  }

  product(
    call: 'operator' | 'adjoint',
    multiply: (out: Float64Array, x: Float64Array) => void,
  ): (out: Float64Array, x: Float64Array) => void {
    const depth = this.#depth;
    return (out, x) => {
      if (depth.products++ === 0) this.counts[call]++;
      multiply(out, x);
      depth.products--;
    };
  }

  prox<Result>(prox: (out: Float64Array, x: Float64Array, step: number) => Result): typeof prox {
    const depth = this.#depth;
    return (out, x, step) => {
      if (depth.prox++ === 0) this.counts.prox++;
      const result = prox(out, x, step);
      depth.prox--;
      return result;
    };
  }

  uncounted<Result>(work: () => Result): Result {
    const { products, prox } = this.#depth;
    this.#depth.products = this.#depth.prox = 1;
    try {
      return work();
    } finally {
      this.#depth.products = products;
      this.#depth.prox = prox;
    }
  }
}
