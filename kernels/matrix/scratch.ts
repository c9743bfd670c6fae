import type { Workspace } from '../workspace.js';

/** Named buffers of a workspace, made on first use. They grow by doubling, since a heap reuses only equal sizes. */
export class Scratch {
  readonly #buffers = new Map<string, Float64Array | Int32Array>();

  constructor(readonly workspace: Workspace) {}

  /** `length` numbers of unspecified value. */
  numbers(name: string, length: number): Float64Array {
    return this.#buffer(name, length, (size) => this.workspace.allocate(size, { zeroed: false }));
  }

  indices(name: string, length: number): Int32Array {
    return this.#buffer(name, length, (size) => this.workspace.allocateIndices(size, { zeroed: false }));
  }

  #buffer<Numbers extends Float64Array | Int32Array>(
    name: string,
    length: number,
    allocate: (size: number) => Numbers,
  ): Numbers {
    let buffer = this.#buffers.get(name);
    if (!buffer || buffer.length < length) {
      buffer = allocate(Math.max(length, 2 * (buffer?.length ?? 0)));
      this.#buffers.set(name, buffer);
    }
    return (buffer.length === length ? buffer : buffer.subarray(0, length)) as Numbers;
  }
}

/** Fills an array with 0, 1, 2 … and returns it. */
export function countUp(indices: Int32Array): Int32Array {
  for (let k = 0; k < indices.length; k++) indices[k] = k;
  return indices;
}
