// The solving thread's side of fork-join: a heap that helpers can reach, whose kernel calls can be put on tape.
import type { Crew, Part } from '../../kernels/crew.js';
import { Heap, RESERVATIONS } from '../../kernels/heap.js';
import type { Holds, KernelSet, WasmFunctions } from '../../kernels/kernel-set.js';
import { Mailbox, type Kernel } from './mailbox.js';
import { HELPED_SETS, helpedKernels, instantiateShared } from './shared-kernels.js';

/** What a helper needs to work on a heap. */
export interface Site {
  readonly memory: WebAssembly.Memory;
  readonly mailbox: SharedArrayBuffer;
}

/** A shorter part would not repay the waking of a thread. */
const SHORTEST_PART_NS = 100_000;

export class SharedHeap extends Heap implements Crew {
  /** Only a garbage collection frees a shared memory, so a thread keeps one, and lends it to one run at a time. */
  static #kept: SharedHeap | undefined;

  override readonly crew = this;
  readonly #site: Site;
  readonly #mailbox: Mailbox;
  readonly #modules: WasmFunctions[];
  readonly #kernels: Kernel[];
  #lent = false;
  #recruit: ((site: Site) => void) | undefined;
  #splitting = false;
  /** The tape that calls go to, if they are not made at once. */
  #tape: number | undefined;

  constructor(
    pages: number,
    readonly size: number,
    readonly shortestPartNs = SHORTEST_PART_NS,
  ) {
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages, shared: true });
    super(memory);
    this.#mailbox = Mailbox.open(size - 1);
    this.#site = { memory, mailbox: this.#mailbox.buffer };
    ({ modules: this.#modules, kernels: this.#kernels } = helpedKernels(memory));
  }

  /** This thread's heap, if it can be had. `recruit` is called when the run first has work for helpers. */
  static lend(size: number, recruit: (site: Site) => void): SharedHeap | undefined {
    let heap = SharedHeap.#kept;
    // Helpers may still be writing to a broken heap.
    if (!heap || heap.#mailbox.broken) heap = SharedHeap.#kept = SharedHeap.#reserve(size);
    if (!heap || heap.#lent) return undefined;
    heap.#lent = true;
    heap.#recruit = recruit;
    return heap;
  }

  static #reserve(size: number): SharedHeap | undefined {
    try {
      return new SharedHeap(RESERVATIONS[0], size);
    } catch {
      // Without room or WebAssembly, the run takes whatever a single thread can have.
      return undefined;
    }
  }

  partsFor(count: number, nanoseconds: number): number {
    if (this.#splitting) return 1;
    return Math.max(1, Math.min(this.size, count, Math.floor(nanoseconds / this.shortestPartNs)));
  }

  split(count: number, parts: number, work: Part): void {
    if (parts === 1) return work(0, count, 0);
    this.#recruit?.(this.#site);
    this.#recruit = undefined;
    const edge = (part: number): number => Math.floor((part * count) / parts);
    this.#splitting = true;
    try {
      for (let part = 1; part < parts; part++) {
        this.#tape = part - 1;
        work(edge(part), edge(part + 1), part);
      }
      this.#tape = undefined;
      this.#mailbox.post(parts - 1);
      work(0, edge(1), 0);
      this.#mailbox.playOffered(this.#kernels);
      this.#mailbox.join();
    } catch (error) {
      this.#mailbox.break();
      throw error;
    } finally {
      this.#tape = undefined;
      this.#splitting = false;
    }
  }

  protected override shelve(): void {
    this.#lent = false;
  }

  protected override bind<Kernels>(set: KernelSet<Kernels>, holds: Holds): Kernels {
    const module = this.#modules[HELPED_SETS.indexOf(set)];
    if (!module) return set.bind(instantiateShared(set, this.#site.memory), holds);
    const taped = Object.entries(module).map(([name, kernel]) => [name, this.#taped(kernel)] as const);
    const holdsInTurn: Holds = (array) => {
      if (holds(array)) return true;
      this.#takeBack();
      return false;
    };
    return set.bind(Object.fromEntries(taped), holdsInTurn, this);
  }

  #taped(kernel: Kernel): Kernel {
    const number = this.#kernels.indexOf(kernel);
    return (...args) => {
      if (this.#tape !== undefined && this.#mailbox.record(this.#tape, number, args)) return 0;
      this.#takeBack();
      return kernel(...args);
    };
  }

  /** Does a part here after all, since its tape is full or its next call is to a plain twin. */
  #takeBack(): void {
    if (this.#tape !== undefined) this.#mailbox.play(this.#tape, this.#kernels);
    this.#tape = undefined;
  }
}
