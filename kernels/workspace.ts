import type { Crew } from './crew.js';
import { Heap, type Block } from './heap.js';
import type { KernelSet } from './kernel-set.js';
import { vectorKernels } from './vector.js';

export type Backend = 'simd' | 'plain';

/** Lends a heap that has a crew, if one is free. */
export type CrewedHeap = () => Heap | undefined;

/** Kernels index with 32-bit integers. */
const LONGEST_ARRAY = 2 ** 31 - 1;

/** An array does not fit in memory. `core/` reports it as an `InputError`. */
export class AllocationError extends RangeError {
  constructor(bytes: number) {
    super(`an array of ${(bytes / 2 ** 30).toFixed(1)} GiB does not fit in memory`);
  }
}

/** Refuses up front what the system would promise now and kill the process for later. */
export function assertAvailable(bytes: number): void {
  const host = (globalThis as { process?: { availableMemory?: () => number } }).process;
  if (bytes > 2 ** 28 && bytes > (host?.availableMemory?.() ?? Infinity)) throw new AllocationError(bytes);
}

/** The memory of a run, and the kernels that work on it in place. Its arrays are valid until `release`. */
export class Workspace {
  readonly #heap: Heap | undefined;
  readonly #parent: Workspace | undefined;
  readonly #ownsHeap: boolean;
  readonly #children = new Set<Workspace>();
  #blocks: Block[] = [];
  #released = false;
  /** Bytes promised outside the heap, which the system counts only once they are touched. */
  #overflowBytes = 0;

  private constructor(heap: Heap | undefined, ownsHeap: boolean, parent?: Workspace) {
    this.#heap = heap;
    this.#ownsHeap = ownsHeap;
    this.#parent = parent;
    if (parent) parent.#children.add(this);
  }

  /** Opens a workspace; it is plain where WebAssembly cannot be had. */
  static open(backend: Backend = 'simd', crewedHeap?: CrewedHeap): Workspace {
    const heap = backend === 'simd' ? (crewedHeap?.() ?? Heap.acquire(vectorKernels)) : undefined;
    return new Workspace(heap, true);
  }

  /** The threads that can work on this memory, if there are several. */
  get crew(): Crew | undefined {
    return this.#heap?.crew;
  }

  get backend(): Backend {
    return this.#heap ? 'simd' : 'plain';
  }

  /** Room left for arrays that SIMD kernels can reach; later arrays are ordinary ones. */
  get freeBytes(): number {
    return this.#heap?.freeBytes ?? Infinity;
  }

  /** A zeroed array; `zeroed: false` skips the zeroing of one that is about to be overwritten. */
  allocate(length: number, { zeroed = true } = {}): Float64Array {
    return this.#array(Float64Array, length, zeroed);
  }

  allocateIndices(length: number, { zeroed = true } = {}): Int32Array {
    return this.#array(Int32Array, length, zeroed);
  }

  /** The kernels of a set, bound to this memory. */
  load<Kernels>(set: KernelSet<Kernels>): Kernels {
    return this.#heap ? this.#heap.load(set) : set.plain;
  }

  /** A workspace in the same memory that can be released before this one. */
  scope(): Workspace {
    return new Workspace(this.#heap, false, this);
  }

  /** A workspace with a memory of its own, for data beyond the 4 GiB of one; it is released with this one. */
  annex(): Workspace {
    return new Workspace(this.#heap && Heap.acquire(vectorKernels), true, this);
  }

  release(): void {
    if (this.#released) return;
    this.#released = true;
    for (const child of this.#children) child.release();
    if (this.#parent) this.#parent.#children.delete(this);
    if (this.#ownsHeap) this.#heap?.retire();
    else for (const block of this.#blocks) this.#heap?.giveBack(block);
    this.#blocks = [];
  }

  #array<Numbers extends Float64Array | Int32Array>(
    Type: ArrayType<Numbers>,
    length: number,
    zeroed: boolean,
  ): Numbers {
    const bytes = length * Type.BYTES_PER_ELEMENT;
    if (length > LONGEST_ARRAY) throw new AllocationError(bytes);
    // The heap of a released workspace may already serve another run.
    const block = this.#released ? undefined : this.#heap?.take(bytes);
    if (this.#heap && block) {
      this.#blocks.push(block);
      const array = new Type(this.#heap.buffer, block.offset, length);
      if (zeroed && block.dirty) array.fill(0);
      return array;
    }
    this.#overflowBytes += bytes;
    assertAvailable(this.#overflowBytes);
    try {
      return new Type(length);
    } catch {
      throw new AllocationError(bytes);
    }
  }
}

interface ArrayType<Numbers> {
  readonly BYTES_PER_ELEMENT: number;
  new (length: number): Numbers;
  new (buffer: ArrayBuffer, offset: number, length: number): Numbers;
}
