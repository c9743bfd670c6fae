import type { ShapedArray } from 'proxflow';

export type Arrays = Record<string, ShapedArray & { readonly data: Float64Array }>;

/** One line of the benchmark. bench/peers.py has a class of the same name, with the peer and the judge. */
export interface Row {
  readonly name: string;
  readonly title: string;
  readonly peer: string;
  /** Our time over the peer's, where the project has set itself one. */
  readonly target?: number;
  /** The arrays that both sides start from. */
  data(): Promise<Arrays> | Arrays;
  /**
   * The work that is timed, from those arrays to the answer. `effort` is a tolerance, or for a row that is timed
   * per iteration their number.
   */
  prepare(data: Arrays): (effort: number) => Float64Array | Promise<Float64Array>;
  /** The tolerances to try, loosest first; or the two iteration counts whose difference is timed. */
  readonly effort:
    { readonly tolerances: readonly number[] } | { readonly iterations: readonly [number, number] };
  /** A peer in JavaScript, in place of the Python one. */
  readonly baseline?: Row['prepare'];
}

/** 0.1, 0.03, 0.01 … down to `tightest`. */
export function tolerancesTo(tightest: number): { tolerances: number[] } {
  const ladder = Array.from({ length: 20 }, (_, k) => Number(`${k % 2 ? 3 : 10}e-${2 + (k >> 1)}`));
  return { tolerances: ladder.filter((tolerance) => tolerance >= tightest) };
}

/** `writeNpz` stores by rows, so a matrix that lies by columns travels as its transpose, under the name `AT`. */
export function forTravel({ A, ...others }: Arrays): Arrays {
  return A ? { ...others, AT: { data: A.data, shape: A.shape.toReversed() } } : others;
}

export function afterTravel({ AT, ...others }: Arrays): Arrays {
  return AT ? { ...others, A: { data: AT.data, shape: AT.shape.toReversed(), order: 'F' } } : others;
}

export const exactly = (iterations: number) =>
  ({ stop: { use: 'any', rules: [] }, maxIterations: iterations }) as const;

export const vectorOf = (values: ArrayLike<number>): Arrays[string] => ({
  data: Float64Array.from(values),
  shape: [values.length],
});
