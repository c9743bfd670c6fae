import type { Workspace } from '../workspace.js';

/** An array that is kept between calls, and grows when a call needs more. */
export class Scratch {
  readonly #workspace: Workspace;
  #scope: Workspace | undefined;
  #array: Float64Array = new Float64Array(0);

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
  }

  /** At least `length` values, of which the first `kept` are those of the last call and the rest arbitrary. */
  take(length: number, kept = 0): Float64Array {
    if (length <= this.#array.length) return this.#array;
    const scope = this.#workspace.scope();
    // Doubling bounds the memory that a run of growing sizes leaves behind.
    const grown = scope.allocate(Math.max(length, 2 * this.#array.length), { zeroed: false });
    grown.set(this.#array.subarray(0, kept));
    this.#scope?.release();
    this.#scope = scope;
    return (this.#array = grown);
  }
}
