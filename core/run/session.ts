import { fromEvent, type Subscriber } from 'rxjs';
import { isPending } from '../after.js';
import { Environment } from '../context/environment.js';
import { publicError } from '../context/with-context.js';
import type { IterateEvent } from '../contracts/events.js';
import type { Job } from '../contracts/options.js';
import { InputError } from '../errors.js';
import { revisionsOf } from './live.js';
import { nextTask } from './next-task.js';
import { Solve } from './solve.js';

const SLICE_MS = 6;

/** One subscription: it feeds the values of live inputs to one solve after another, a slice of time at a go. */
export class Session {
  #environment: Environment | undefined;
  #solve: Solve | undefined;
  readonly #waiting: Job['problem'][] = [];
  #inputsEnded = false;
  #paused = false;
  /** A slice is scheduled, running, or waiting for an asynchronous stage. */
  #busy = false;
  #inSlice = false;

  constructor(
    readonly job: Job,
    readonly subscriber: Subscriber<IterateEvent>,
  ) {
    const { pause, signal, live } = job.options;
    const error = (cause: unknown): void => subscriber.error(cause);
    // A subscriber may leave in the middle of a slice, whose memory must last until it returns.
    subscriber.add(() => this.#inSlice || this.#release());
    subscriber.add(
      revisionsOf(job.problem).subscribe({
        next: (problem) => {
          if (live !== 'each') this.#waiting.length = 0;
          this.#waiting.push(problem);
          this.#wake();
        },
        complete: () => {
          this.#inputsEnded = true;
          this.#wake();
        },
        error,
      }),
    );
    const hold = (paused: boolean): void => {
      this.#paused = paused;
      this.#wake();
    };
    subscriber.add(pause?.subscribe({ next: hold, error }));
    if (signal) subscriber.add(fromEvent(signal, 'abort').subscribe(() => this.#wake()));
    if (signal?.aborted) this.#wake();
  }

  get #aborted(): boolean {
    return this.job.options.signal?.aborted === true;
  }

  get #superseded(): boolean {
    return this.#waiting.length > 0 && this.job.options.live !== 'each' && !this.#aborted;
  }

  readonly #held = (): boolean =>
    this.subscriber.closed || this.#superseded || (this.#paused && !this.#aborted);

  #wake(): void {
    if (this.#busy || this.subscriber.closed) return;
    this.#busy = true;
    nextTask(() => this.#slice());
  }

  #slice(): void {
    if (this.subscriber.closed) return;
    this.#inSlice = true;
    try {
      const waiting = this.#work();
      if (isPending(waiting)) {
        waiting.then(
          () => this.#afterSlice(),
          (error: unknown) => this.subscriber.error(publicError(error)),
        );
      } else this.#afterSlice();
    } catch (error) {
      this.subscriber.error(publicError(error));
    }
    this.#inSlice = false;
    if (this.subscriber.closed) this.#release();
  }

  #work(): unknown {
    if (this.#paused && !this.#aborted) return undefined;
    const idle = !this.#solve || (this.#solve.done && !this.#aborted);
    const problem = idle || this.#superseded ? this.#waiting.shift() : undefined;
    const first = !this.#solve;
    if (problem !== undefined) this.#revise(problem);
    // The first set-up has nothing to reuse, so a long one is a slice of its own.
    if (first && this.#solve && this.#solve.elapsedMs > SLICE_MS) return undefined;
    return this.#solve && !this.#solve.done
      ? this.#solve.work(performance.now() + SLICE_MS, this.#held)
      : undefined;
  }

  #afterSlice(): void {
    this.#busy = false;
    const working = this.#solve?.done === false;
    if (this.#aborted && !this.#solve)
      this.subscriber.error(new InputError('The run was aborted before each live input had a value.'));
    else if (!working && (this.#aborted || (this.#inputsEnded && this.#waiting.length === 0)))
      this.subscriber.complete();
    else if ((working || this.#waiting.length > 0) && (!this.#paused || this.#aborted)) this.#wake();
  }

  /** Rebuilds from the current x and multiplier, so that no bound, screening or cached residual goes stale. */
  #revise(problem: Job['problem']): void {
    const { options, communicator } = this.job;
    const last = this.#solve;
    const warm = last?.run.warmPoint();
    last?.run.release();
    this.#environment ??= new Environment(options, communicator);
    this.#solve = new Solve(
      this.#environment,
      problem,
      options,
      (event) => this.subscriber.next(event),
      last ? last.revision + 1 : 0,
      warm,
    );
  }

  #release(): void {
    this.#solve?.run.release();
    this.#environment?.release();
    this.#solve = this.#environment = undefined;
    this.#waiting.length = 0;
  }
}
