// How the solving thread hands out kernel calls. It writes each part of a job on a tape, as calls that any thread
// can play, and whichever is free claims the tape. So nobody waits for a helper that is starting, or busy.
import { ProxflowError } from '../../core/errors.js';
import type { WasmFunctions } from '../../kernels/kernel-set.js';
import { SPINS } from './shared-memory.js';

export type Kernel = WasmFunctions[string];

/** Counts of tapes, on separate cache lines. `UNFINISHED` also carries the mark of a broken mailbox. */
const [UNCLAIMED, UNFINISHED] = [0, 16];
const BROKEN = 1 << 30;
const CONTROL_BYTES = 128;
/** A tape holds its length, then each call's kernel, number of arguments and arguments. */
const TAPE_LENGTH = 2 ** 17;
const TAPE_BYTES = TAPE_LENGTH * Float64Array.BYTES_PER_ELEMENT;

/** `Atomics` where it can wait without blocking. */
interface PatientAtomics {
  waitAsync?(words: Int32Array, index: number, value: number, timeoutMs: number): { value: unknown };
}

export class Mailbox {
  readonly #control: Int32Array;
  readonly #tapes: Float64Array[];

  constructor(readonly buffer: SharedArrayBuffer) {
    this.#control = new Int32Array(buffer, 0, CONTROL_BYTES / 4);
    this.#tapes = Array.from(
      { length: (buffer.byteLength - CONTROL_BYTES) / TAPE_BYTES },
      (_, tape) => new Float64Array(buffer, CONTROL_BYTES + tape * TAPE_BYTES, TAPE_LENGTH),
    );
  }

  static open(tapes: number): Mailbox {
    return new Mailbox(new SharedArrayBuffer(CONTROL_BYTES + tapes * TAPE_BYTES));
  }

  get broken(): boolean {
    return Atomics.load(this.#control, UNFINISHED) >= BROKEN;
  }

  /** Says that a tape may never be finished, which makes `join` throw, now or later. */
  break(): void {
    Atomics.or(this.#control, UNFINISHED, BROKEN);
    Atomics.notify(this.#control, UNFINISHED);
  }

  /** Adds a call to a tape, unless that is full. */
  record(tape: number, kernel: number, args: readonly number[]): boolean {
    const values = this.#tapes[tape];
    let end = values[0];
    if (end + 2 + args.length >= TAPE_LENGTH) return false;
    values[++end] = kernel;
    values[++end] = args.length;
    for (let i = 0; i < args.length; i++) values[++end] = args[i];
    values[0] = end;
    return true;
  }

  /** Makes the calls on a tape, and empties it. */
  play(tape: number, kernels: readonly Kernel[]): void {
    const values = this.#tapes[tape];
    for (let at = 1; at <= values[0];) {
      const kernel = kernels[values[at++]];
      const args: number[] = [];
      for (let left = values[at++]; left > 0; left--) args.push(values[at++]);
      kernel(...args);
    }
    values[0] = 0;
  }

  /** Offers the first `count` tapes. */
  post(count: number): void {
    Atomics.add(this.#control, UNFINISHED, count);
    Atomics.store(this.#control, UNCLAIMED, count);
    Atomics.notify(this.#control, UNCLAIMED);
  }

  /** Plays tapes until all are claimed. */
  playOffered(kernels: readonly Kernel[]): void {
    const control = this.#control;
    for (let left; (left = Atomics.load(control, UNCLAIMED)) > 0;) {
      if (Atomics.compareExchange(control, UNCLAIMED, left, left - 1) !== left) continue;
      this.play(left - 1, kernels);
      if (Atomics.sub(control, UNFINISHED, 1) === 1) Atomics.notify(control, UNFINISHED);
    }
  }

  /** Blocks until every offered tape has been played. */
  join(): void {
    for (let left; (left = Atomics.load(this.#control, UNFINISHED)) > 0;) {
      if (left >= BROKEN) throw new ProxflowError('A thread failed while it was helping with this run.');
      this.#changes(UNFINISHED, left, Infinity);
    }
  }

  /** Blocks until a tape is offered, and says whether one was in time. */
  awaitOffer(timeoutMs: number): boolean {
    return this.#changes(UNCLAIMED, 0, timeoutMs);
  }

  /** Resolves when a tape is offered, or earlier. It leaves the thread free. */
  async sleep(timeoutMs: number): Promise<void> {
    const waiting = (Atomics as PatientAtomics).waitAsync?.(this.#control, UNCLAIMED, 0, timeoutMs);
    await (waiting ? waiting.value : new Promise((resolve) => setTimeout(resolve, timeoutMs)));
  }

  #changes(word: number, value: number, timeoutMs: number): boolean {
    for (let spins = 0; spins < SPINS; spins++) if (Atomics.load(this.#control, word) !== value) return true;
    return Atomics.wait(this.#control, word, value, timeoutMs) !== 'timed-out';
  }
}
