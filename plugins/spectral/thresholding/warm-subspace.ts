import type { Context } from '../../../core/contracts/context.js';
import { RANDOM } from '../../../core/services.js';
import type { MatrixLayout } from '../matrix-layout.js';
import type { Spectrum } from './spectrum.js';

/** A subspace is not worth trying unless this many passes cost less than the Gram matrix would. */
const FEWEST_PASSES = 3;
const FORCED_PASSES = 100;
/** Fewer vectors than this beyond the kept ones cannot show where the threshold lies. */
export const FEWEST_SPARES = 2;
const FILL_SEED = 72;

/** The leading singular vectors of the last input, from which the next thresholding starts, and what they are worth. */
export class WarmSubspace {
  readonly capacity: number;
  /** `size` rows, which need not be orthonormal; none when the partial SVD is not to be tried. */
  readonly state: { size: number; rows: Float64Array };
  readonly #layout: MatrixLayout;
  readonly #spectrum: Spectrum;
  readonly #forced: boolean;
  /** Every window of this serves as a random vector. */
  readonly #noise: Float64Array;

  constructor(
    context: Context,
    layout: MatrixLayout,
    spectrum: Spectrum,
    use: 'never' | 'if-cheaper' | 'always',
  ) {
    this.#layout = layout;
    this.#spectrum = spectrum;
    this.#forced = use === 'always';
    let capacity = 0;
    while (use !== 'never' && capacity < layout.short && this.passes(capacity + 1) >= FEWEST_PASSES)
      capacity++;
    this.capacity = capacity;
    this.state = context.slots({ size: 0, rows: context.allocate(capacity * layout.short) });
    const random = context.service(RANDOM)(FILL_SEED);
    this.#noise = Float64Array.from({ length: layout.short + capacity }, () => random.normal());
  }

  /** How many passes with `size` vectors cost as much as the Gram method, in operations of a matrix product. */
  passes(size: number): number {
    if (this.#forced) return FORCED_PASSES;
    const { long, short } = this.#layout;
    const gram = short ** 2 * (long + 2.5 * short + 200);
    const ceilingTest = 80 * long * short;
    return Math.floor((gram - ceilingTest) / (short * size * (4 * long + 30 * size)));
  }

  /** The kept vectors and some spare ones, which speed convergence and let the rank grow; 0 if they do not fit. */
  sizeFor(kept: number): number {
    if (kept === 0 || kept + FEWEST_SPARES > this.capacity) return 0;
    return Math.min(4 * Math.ceil((kept + Math.max(6, kept / 4)) / 4), this.capacity);
  }

  /** The size for the current spectrum, which is known in full, or 0 if convergence would be too slow on it. */
  sizeWorthKeeping(): number {
    const { before, kept, accuracy } = this.#spectrum;
    const size = this.sizeFor(kept);
    if (size === 0 || size === before.length || this.#forced) return size;
    const rate = (before[size] / before[kept - 1]) ** 2;
    return rate ** this.passes(size) <= 100 * accuracy ? size : 0;
  }

  /** Keeps `size` vectors: the first `available` rows of `vectors`, and random ones beyond those. */
  keep(vectors: Float64Array, size: number, available = size): void {
    const { short } = this.#layout;
    const { rows } = this.state;
    this.state.size = size;
    for (let row = 0; row < size; row++) {
      const [source, start] = row < available ? [vectors, row * short] : [this.#noise, row];
      for (let i = 0; i < short; i++) rows[row * short + i] = source[start + i];
    }
  }
}
