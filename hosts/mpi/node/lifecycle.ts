// A rank that leaves while others wait for it would hang the job, or end it with code 0. So every way out is either
// agreed among the ranks, or an abort.
import { writeSync } from 'node:fs';
import { ProxflowError } from '../../../core/errors.js';
import type { Binding } from './library.js';

/** Time for the launcher to pass on a message before it tears the job down. */
const FLUSH_MS = 200;

export class Lifecycle {
  /** A count, since a queued run may begin just before the last one is cleared away. */
  #solving = 0;
  #crash: { readonly error: unknown } | undefined;

  constructor(readonly binding: Binding) {
    process.on('uncaughtExceptionMonitor', (error) => (this.#crash = { error }));
    process.on('exit', (code) => this.#leave(code));
  }

  begin(): void {
    const { leaving } = this.#meet({ leaving: false });
    // The rank that left says why, and aborts.
    if (leaving) this.#sleep(Infinity);
    this.#solving++;
  }

  end(): void {
    this.#solving--;
  }

  /** Ends the whole job. No subscriber can be told, so the message goes to standard error. */
  abort(reason: unknown, code = 1): void {
    const { rank } = this.binding.communicator;
    const text =
      reason instanceof Error && !(reason instanceof ProxflowError) ? reason.stack : String(reason);
    try {
      writeSync(2, `error: rank ${rank}: ${text}\n`);
      this.#sleep(FLUSH_MS);
    } finally {
      this.binding.abort(code);
    }
  }

  #leave(code: number): void {
    if (this.binding.communicator.size > 1) {
      if (this.#crash && code !== 0) return this.abort(this.#crash.error, code);
      if (this.#solving > 0 || this.#meet({ leaving: true }).staying)
        return this.abort(`it exited with code ${code} while other ranks were solving.`, code || 1);
    }
    this.binding.finalize();
  }

  /** Between runs, each rank's next message is this one. It tells whether any is leaving, and any staying. */
  #meet({ leaving }: { leaving: boolean }): { leaving: boolean; staying: boolean } {
    const votes = Float64Array.of(Number(leaving), Number(!leaving));
    this.binding.communicator.max(votes);
    return { leaving: votes[0] > 0, staying: votes[1] > 0 };
  }

  #sleep(ms: number): void {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
  }
}
