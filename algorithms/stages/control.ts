// Stages that take stages.
import { isPending } from '../../core/after.js';
import type { Stage } from '../../core/contracts/algorithm.js';
import { around } from '../../core/stage.js';

/** Runs `inner` only in those iterations where `condition` holds. */
export function when<State>(condition: (state: State) => boolean, inner: Stage<State>): Stage<State> {
  return around(inner, (state, pass) => (condition(state) ? pass(state) : undefined));
}

/**
 * Runs `inner` once, and again for as long as `again` says; `again` is told how many passes have been made.
 *
 * @example repeatWhile(innerStep, (_, passes) => passes < 10)
 */
export function repeatWhile<State>(
  inner: Stage<State>,
  again: (state: State, passes: number) => boolean,
): Stage<State> {
  return around(inner, (state, pass) => {
    let passes = 0;
    const go = (): unknown => {
      do {
        const result = pass(state);
        if (isPending(result)) return result.then(() => (again(state, ++passes) ? go() : undefined));
      } while (again(state, ++passes));
      return undefined;
    };
    return go();
  });
}

/** A stage for a state that extends the one it was written for. It passes on the very object that it gets. */
export function widen<Base, State extends Base>(base: Stage<Base>): Stage<State> {
  return base as unknown as Stage<State>;
}
