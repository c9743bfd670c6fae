import type { Space } from './arrays.js';

/** Sums across the workers that share a block problem. Every worker gets bit-identical results, in place. */
export interface Communicator {
  readonly rank: number;
  readonly size: number;
  sum(values: Float64Array): void;
  max(values: Float64Array): void;
  /** Every worker's values, by rank; their lengths may differ. */
  gather(values: Float64Array): Float64Array[];
}

/** A seeded stream of random numbers. */
export interface Random {
  /** Uniform on [0, 1). */
  uniform(): number;
  /** Standard normal. */
  normal(): number;
  /** Uniform on 0 … count − 1. */
  integer(count: number): number;
}

/** Makes streams. The library draws only from fixed seeds, so there is no random state to save. */
export type RandomSource = (seed: number) => Random;

/** A unitary transform U along every axis of a space but colour, and products in its basis. */
export interface Transform {
  /** The space of the coefficients: complex for the DFT of real data, else the space itself. */
  readonly range: Space;
  /** out = Ux. `out` may be `x` when the two spaces have one size. */
  forward(out: Float64Array, x: Float64Array): void;
  /** out = U*y, of which only the real part is kept when the space is real. */
  inverse(out: Float64Array, y: Float64Array): void;
  /** out = U* diag(gains) Ux, with one real gain for each entry; `out` may be `x`. */
  filter(out: Float64Array, x: Float64Array, gains: Float64Array): void;
}
