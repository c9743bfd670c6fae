import { map, merge, type Observable } from 'rxjs';
import type { IterateEvent } from '../../core/contracts/events.js';

/**
 * Runs several pipelines side by side, and merges their events, each with the `name` of its pipeline. It completes
 * when all have, and an error in one ends them all. On one thread they take turns, and each event's `elapsedMs`
 * counts only its own run's work.
 *
 * @example
 * raceAlgorithms({ fista: lasso(data, { algorithm: 'fista' }), admm: lasso(data, { algorithm: 'admm' }) })
 *   .pipe(first(({ status }) => status === 'converged')) // cancels the others
 *   .subscribe(({ name, x }) => show(name, x));
 */
export function raceAlgorithms<Name extends string, Event extends IterateEvent>(
  entrants: Readonly<Record<Name, Observable<Event>>>,
): Observable<Event & { readonly name: Name }> {
  const named = (Object.keys(entrants) as Name[]).map((name) =>
    entrants[name].pipe(map((event) => ({ ...event, name }))),
  );
  return merge(...named);
}
