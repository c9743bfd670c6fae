import { defer, lastValueFrom, Observable, take } from 'rxjs';
import { Environment } from './context/environment.js';
import { publicError } from './context/with-context.js';
import type { Description, IterateEvent } from './contracts/events.js';
import type { Job, SolveOptions } from './contracts/options.js';
import { InputError, PluginError } from './errors.js';
import { liveInputs, revisionsOf } from './run/live.js';
import { checkOptions } from './run/options.js';
import { pull } from './run/pull.js';
import { Session } from './run/session.js';
import { Solve } from './run/solve.js';

function locally(job: Job): Observable<IterateEvent> {
  return new Observable((subscriber) => void new Session(job, subscriber));
}

/** `overrides` are the library's own, and are laid over the user's options once those have been checked. */
function stream({ problem, options }: Job, overrides: SolveOptions = {}): Observable<IterateEvent> {
  return defer(() => {
    const { executor, ...checked } = { ...checkOptions(options), ...overrides };
    const job = { problem, options: checked };
    return executor ? executor.execute(job, locally) : locally(job);
  });
}

/** Builds a solve on the calling thread, lends it, and frees it. */
function withSolve<Result>(
  job: Job,
  send: (event: IterateEvent) => void,
  use: (solve: Solve) => Result,
): Result {
  const options = { ...checkOptions(job.options), emit: 'last' as const };
  const environment = new Environment(options);
  let solve: Solve | undefined;
  try {
    solve = new Solve(environment, job.problem, options, send);
    return use(solve);
  } catch (error) {
    throw publicError(error);
  } finally {
    solve?.run.release();
    environment.release();
  }
}

/**
 * A solve as a cold Observable of events. Each subscription is one run, which starts after the current tick
 * and yields every few milliseconds; unsubscribing stops it and frees its memory. `share()` makes one run
 * serve many subscribers.
 */
export class Pipeline<Event extends IterateEvent = IterateEvent>
  extends Observable<Event>
  implements AsyncIterable<Event>
{
  readonly #job: Job;

  constructor(problem: Job['problem'], options: SolveOptions = {}) {
    const job = { problem, options };
    super((subscriber) => (stream(job) as Observable<Event>).subscribe(subscriber));
    this.#job = job;
  }

  /** The last event. No others are computed. */
  solve(): Promise<Event> {
    return lastValueFrom(stream(this.#job, { emit: 'last' })) as Promise<Event>;
  }

  /** The last event, computed without yielding. Live inputs, executors and asynchronous plugins are refused. */
  solveSync(): Event {
    const [live] = liveInputs(this.#job.problem);
    if (live)
      throw new InputError(
        `solveSync cannot follow the live input ${live[0]}. Subscribe instead, or pass a value.`,
      );
    if (this.#job.options?.executor)
      throw new InputError('solveSync cannot wait for an executor. Use solve().');
    let last: IterateEvent | undefined;
    withSolve(
      this.#job,
      (event) => (last = event),
      (solve) => {
        if (solve.run.build.asynchronous)
          throw new PluginError('solveSync cannot wait for an asynchronous prox or stage. Use solve().');
        solve.work(Infinity, () => false);
      },
    );
    return last as Event;
  }

  /** The stages and resolved plugins, as plain data. A live input must have a current value, as a BehaviorSubject does. */
  describe(): Description {
    let problem: Job['problem'] | undefined;
    let failure: unknown = new InputError(
      'describe needs a current value of each live input. Use a BehaviorSubject or startWith.',
    );
    revisionsOf(this.#job.problem)
      .pipe(take(1))
      .subscribe({ next: (value) => (problem = value), error: (error: unknown) => (failure = error) })
      .unsubscribe();
    if (problem === undefined) throw failure;
    return withSolve(
      { ...this.#job, problem },
      () => undefined,
      (solve) => solve.run.describe(),
    );
  }

  /** For `for await`: the solver runs only while the reader waits for an event, so nothing piles up. */
  [Symbol.asyncIterator](): AsyncGenerator<Event, void, undefined> {
    return pull((pause) => stream(this.#job, { pause }) as Observable<Event>, this.#job.options?.pause);
  }
}
