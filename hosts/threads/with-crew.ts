import { defer, finalize, map, Subject, takeUntil, type Observable } from 'rxjs';
import type { IterateEvent } from '../../core/contracts/events.js';
import type { Job } from '../../core/contracts/options.js';
import type { Hand } from './in-step.js';
import { Mailbox } from './mailbox.js';
import type { Site } from './shared-heap.js';

/**
 * One run on the first thread, which hands parts of long kernel calls to the others. They are called in when it
 * first has such a call; until then, events go through `alone`.
 */
export function withCrew(
  job: Job,
  [solver, ...helpers]: readonly Hand[],
  alone: (event: IterateEvent) => IterateEvent,
): Observable<IterateEvent> {
  return defer(() => {
    const dismissals = helpers.map(() => new AbortController());
    const failed = new Subject<never>();
    let helped = false;
    const recruit = (site: Site): void => {
      helped = true;
      // Helpers are heard until they have left, for one that dies after a cancellation may still be waited for.
      helpers.forEach((helper, k) =>
        helper({ problem: {}, options: { signal: dismissals[k].signal }, site }).subscribe({
          error(error: unknown) {
            new Mailbox(site.mailbox).break();
            failed.error(error);
          },
        }),
      );
    };
    return solver({ ...job, crew: { size: helpers.length + 1, recruit } }).pipe(
      map((event) => (helped ? event : alone(event))),
      takeUntil(failed),
      finalize(() => dismissals.forEach((dismissal) => dismissal.abort())),
    );
  });
}
