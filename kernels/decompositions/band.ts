import type { Workspace } from '../workspace.js';
import { DecompositionError } from './inputs.js';
import { STRIP } from './orthogonal-kernels.js';
import { Scratch } from './scratch.js';

/** Given the sorted values, says how many of the leading vectors are needed. */
export type Wanted = (values: Float64Array) => number;

/** Two or three sweeps for each value are usual. */
const SWEEPS_PER_VALUE = 40;
/** In a matrix of unit size, a coupling below this is dropped even between zeros. */
const FLOOR = Number.EPSILON ** 2;

/** A tridiagonal or bidiagonal matrix of about unit size: what the eigenvalues and the SVD have in common. */
export class Band {
  diagonal: Float64Array = new Float64Array(0);
  /** Entry i couples rows i and i + 1. */
  coupling: Float64Array = new Float64Array(0);
  #size = 0;
  /** The positions on the diagonal, largest value first. */
  readonly #order: number[] = [];
  readonly #diagonal: Scratch;
  readonly #coupling: Scratch;
  readonly #strip: Scratch;

  constructor(workspace: Workspace) {
    this.#diagonal = new Scratch(workspace);
    this.#coupling = new Scratch(workspace);
    this.#strip = new Scratch(workspace);
  }

  reset(size: number): void {
    this.#size = size;
    this.diagonal = this.#diagonal.take(size);
    this.coupling = this.#coupling.take(size);
  }

  strip(rows: number): Float64Array {
    return this.#strip.take(rows * STRIP);
  }

  /** Sweeps the last coupled block, of rows `top` to `bottom`, until no coupling is left. */
  diagonalize(sweep: (top: number, bottom: number) => void): void {
    const { diagonal, coupling } = this;
    const limit = SWEEPS_PER_VALUE * this.#size;
    let sweeps = 0;
    for (let bottom = this.#size - 1; bottom > 0;) {
      let top = bottom;
      for (; top > 0; top--) {
        const neighbours = Math.abs(diagonal[top - 1]) + Math.abs(diagonal[top]);
        if (Math.abs(coupling[top - 1]) > Number.EPSILON * neighbours + FLOOR) continue;
        coupling[top - 1] = 0;
        break;
      }
      if (top === bottom) bottom--;
      else if (sweeps++ < limit) sweep(top, bottom);
      else throw new DecompositionError(`the QR iteration did not converge in ${limit} sweeps`);
    }
  }

  /** Writes unit·key(entry) for the entries of the diagonal, largest first, and asks how many vectors to form. */
  sort(values: Float64Array, unit: number, key: (entry: number) => number, wanted?: Wanted): number {
    const { diagonal } = this;
    const order = this.#order;
    order.length = this.#size;
    for (let i = 0; i < order.length; i++) order[i] = i;
    order.sort((i, j) => key(diagonal[j]) - key(diagonal[i]));
    for (let i = 0; i < order.length; i++) values[i] = unit * key(diagonal[order[i]]);
    return wanted ? Math.min(wanted(values), order.length) : order.length;
  }

  /**
   * Writes the first `count` vectors as rows of `out`. Each starts as an axis, turned round where `signed`
   * and its value is negative, and `restore` takes a strip of them to the basis of the original matrix.
   */
  vectors(
    out: Float64Array,
    count: number,
    length: number,
    signed: boolean,
    restore: (strip: Float64Array) => void,
  ): void {
    const strip = this.strip(length);
    for (let first = 0; first < count; first += STRIP) {
      const width = Math.min(STRIP, count - first);
      strip.fill(0, 0, length * STRIP);
      for (let lane = 0; lane < width; lane++) {
        const position = this.#order[first + lane];
        strip[position * STRIP + lane] = signed && this.diagonal[position] < 0 ? -1 : 1;
      }
      restore(strip);
      for (let lane = 0; lane < width; lane++) {
        for (let i = 0; i < length; i++) out[(first + lane) * length + i] = strip[i * STRIP + lane];
      }
    }
  }
}
