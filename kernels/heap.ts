import type { Crew } from './crew.js';
import type { Holds, KernelSet, WasmFunctions } from './kernel-set.js';

const PAGE_BYTES = 65_536;
/** Left to the static data of the kernel modules; see scripts/build-kernels.js. */
const STATIC_BYTES = 1 << 20;
/** Sizes to try, in pages: just under 4 GiB, then what phones can reserve. Untouched pages cost nothing. */
export const RESERVATIONS = [65_535, 16_384, 4096];
/** An idle heap that touched more than this is left to the garbage collector. */
const RETAINED_BYTES = 128 << 20;
const CACHE_LINE = 64;
const MOST_VIEWS = 2048;

const modules = new Map<string, WebAssembly.Module>();

function compiled(binary: string): WebAssembly.Module {
  let module = modules.get(binary);
  if (!module) {
    module = new WebAssembly.Module(Uint8Array.from(atob(binary), (letter) => letter.charCodeAt(0)));
    modules.set(binary, module);
  }
  return module;
}

export function instantiate(binary: string, memory: WebAssembly.Memory): WasmFunctions {
  return new WebAssembly.Instance(compiled(binary), { env: { memory } }).exports as WasmFunctions;
}

/** A stretch of a heap. A dirty one holds an earlier user's bytes. */
export interface Block {
  readonly offset: number;
  readonly bytes: number;
  readonly dirty: boolean;
}

/** One WebAssembly memory, reserved once and never grown, so that views of it stay valid. */
export class Heap {
  /** Heaps are reused because Chromium allows only about 120, and fresh pages are slow to touch. */
  static #spare: Heap | undefined;
  static #idle: WeakRef<Heap>[] = [];

  readonly buffer: ArrayBuffer;
  readonly crew?: Crew;
  readonly #memory: WebAssembly.Memory;
  readonly #kernels = new Map<KernelSet<unknown>, unknown>();
  readonly #freeOffsets = new Map<number, number[]>();
  /** Reading `array.buffer` costs about 45 ns, several times a look-up here. */
  #views = new WeakSet<object>();
  #viewsSeen = 0;
  readonly #holds: Holds = (array) => {
    if (this.#views.has(array)) return true;
    if (array.buffer !== this.buffer) return false;
    // A weak set's table stays as large as it has ever been, and short-lived views would swell it.
    if (++this.#viewsSeen % MOST_VIEWS === 0) this.#views = new WeakSet();
    this.#views.add(array);
    return true;
  };
  #top = STATIC_BYTES;
  #touched = STATIC_BYTES;

  protected constructor(memory: WebAssembly.Memory) {
    this.#memory = memory;
    this.buffer = this.#memory.buffer;
  }

  /** An empty heap on which `probe` runs, or nothing where WebAssembly is forbidden or has no memory left. */
  static acquire(probe: KernelSet<unknown>): Heap | undefined {
    let heap = Heap.#spare;
    Heap.#spare = undefined;
    while (!heap && Heap.#idle.length > 0) heap = Heap.#idle.pop()?.deref();
    if (heap) return heap;
    for (const pages of RESERVATIONS) {
      try {
        compiled(probe.binary);
        return new Heap(new WebAssembly.Memory({ initial: pages, maximum: pages }));
      } catch (error) {
        if (!(error instanceof RangeError)) return undefined;
      }
    }
    return undefined;
  }

  /** Gives the heap back for a later run. */
  retire(): void {
    this.#top = STATIC_BYTES;
    this.#freeOffsets.clear();
    this.shelve();
  }

  protected shelve(): void {
    if (!Heap.#spare && this.#touched <= RETAINED_BYTES) Heap.#spare = this;
    else Heap.#idle.push(new WeakRef(this));
  }

  get freeBytes(): number {
    return this.buffer.byteLength - this.#top;
  }

  take(wanted: number): Block | undefined {
    const bytes = Math.ceil(wanted / CACHE_LINE) * CACHE_LINE;
    const reused = this.#freeOffsets.get(bytes)?.pop();
    if (reused !== undefined) return { offset: reused, bytes, dirty: true };
    // Arrays a multiple of 4 KiB apart fight over the same cache sets.
    const padded = bytes % 4096 === 0 ? bytes + 5 * CACHE_LINE : bytes;
    if (padded > this.freeBytes - PAGE_BYTES) return undefined;
    const block = { offset: this.#top, bytes, dirty: this.#top < this.#touched };
    this.#top += padded;
    this.#touched = Math.max(this.#touched, this.#top);
    return block;
  }

  /** A rebuilt run asks for the sizes that it had, so free blocks are matched by size alone. */
  giveBack({ offset, bytes }: Block): void {
    const offsets = this.#freeOffsets.get(bytes);
    if (offsets) offsets.push(offset);
    else this.#freeOffsets.set(bytes, [offset]);
  }

  load<Kernels>(set: KernelSet<Kernels>): Kernels {
    if (!this.#kernels.has(set)) this.#kernels.set(set, this.bind(set, this.#holds));
    return this.#kernels.get(set) as Kernels;
  }

  protected bind<Kernels>(set: KernelSet<Kernels>, holds: Holds): Kernels {
    return set.bind(instantiate(set.binary, this.#memory), holds);
  }
}
