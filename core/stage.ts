import { isObservable, Observable, Subject, type Subscription } from 'rxjs';
import { inTurn, isPending } from './after.js';
import type { Stage, Stages } from './contracts/algorithm.js';
import { PluginError } from './errors.js';

// Under registered symbols, so that stages built with a second installed copy work in this one's loop.
const WAITING = Symbol.for('proxflow.waiting');
const DECLARED = Symbol.for('proxflow.declared-asynchronous');

type Marked = { [WAITING]?: number };
const shared = globalThis as { [DECLARED]?: number };

/** Sends the state once through a stage. Returns a promise if the stage has to wait. */
export type Pass<State> = (state: State) => unknown;

/**
 * A stage that runs `work` on the state and passes it on, when `work` has finished if it returns a promise.
 *
 * @example const keepPositive = stage((state) => state.trial.x.forEach((v, i, x) => (x[i] = Math.max(v, 0))));
 */
export function stage<State>(work: (state: State) => unknown): Stage<State> {
  return (source) =>
    new Observable((subscriber) =>
      source.subscribe({
        next(state) {
          let result;
          try {
            result = work(state);
          } catch (error) {
            return subscriber.error(error);
          }
          if (!isPending(result)) return subscriber.next(state);
          const marked = state as Marked;
          marked[WAITING] = (marked[WAITING] ?? 0) + 1;
          const settle = (then: () => void): void => {
            marked[WAITING]!--;
            then();
          };
          result.then(
            () => settle(() => subscriber.next(state)),
            (error: unknown) => settle(() => subscriber.error(error)),
          );
        },
        error: (error: unknown) => subscriber.error(error),
        complete: () => subscriber.complete(),
      }),
    );
}

/** Subscribes to a stage once, so that the state can be sent through it any number of times without recursion. */
function connect<State>(
  name: string,
  inner: Stage<State>,
  owner: Subscription,
  mayWait: (state: State) => boolean,
): Pass<State> {
  const input = new Subject<State>();
  const output = typeof inner === 'function' ? inner(input) : undefined;
  if (!isObservable(output))
    throw new PluginError(
      `The stage '${name}' must be an RxJS operator. Wrap a function of the state in stage().`,
    );
  let emitted = false;
  let failure: { error: unknown } | undefined;
  let wake: (() => void) | undefined;
  const fail = (error: unknown): void => {
    failure = { error };
    wake?.();
  };
  const rethrow = (): void => {
    wake = undefined;
    if (failure) throw failure.error;
  };
  owner.add(
    output.subscribe({
      next() {
        emitted = true;
        wake?.();
      },
      error: fail,
      complete: () =>
        fail(new PluginError(`The stage '${name}' completed. To end a run, use a stopping rule.`)),
    }),
  );
  return (state) => {
    emitted = false;
    input.next(state);
    if (failure) throw failure.error;
    if (emitted) return undefined;
    if (!mayWait(state)) {
      throw new PluginError(
        `The stage '${name}' did not pass the state on. If it waits for something, wrap it in asynchronous().`,
      );
    }
    return new Promise<void>((resolve) => (wake = resolve)).then(rethrow);
  };
}

const isWaiting = (state: unknown): boolean => ((state as Marked)[WAITING] ?? 0) > 0;

/** A stage that runs another as `drive` sees fit: repeatedly, on a condition, or not at all. */
export function around<State>(
  inner: Stage<State>,
  drive: (state: State, pass: Pass<State>) => unknown,
  mayWait = isWaiting,
): Stage<State> {
  return (source) =>
    new Observable((subscriber) => {
      const pass = connect('inner', inner, subscriber, mayWait);
      return stage<State>((state) => drive(state, pass))(source).subscribe(subscriber);
    });
}

/**
 * Declares that a stage may pass the state on later. `solveSync` then refuses the run before it starts.
 * The state's arrays are valid only until the run is cancelled, so hand copies to whatever is waited for.
 *
 * @example asynchronous(concatMap(async (state) => (await report(state.estimate().x.slice()), state)))
 */
export function asynchronous<State>(inner: Stage<State>): Stage<State> {
  return (source) => {
    shared[DECLARED] = (shared[DECLARED] ?? 0) + 1;
    return around(
      inner,
      (state, pass) => pass(state),
      () => true,
    )(source);
  };
}

/** The loop's body: one pass through all the stages, and whether any of them was declared asynchronous. */
export function connectStages<State>(
  stages: Stages<State>,
  owner: Subscription,
): { pass: Pass<State>; asynchronous: boolean } {
  // Counting while the stages are wired up sees a declaration through whatever wraps it.
  const before = shared[DECLARED];
  const passes = Object.entries(stages).flatMap(([name, one]) =>
    one ? [connect(name, one, owner, isWaiting)] : [],
  );
  let current: State;
  const visit = (index: number): unknown => passes[index](current);
  return {
    pass(state) {
      current = state;
      return inTurn(passes.length, visit);
    },
    asynchronous: shared[DECLARED] !== before,
  };
}
