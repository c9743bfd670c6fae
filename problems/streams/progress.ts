import { defer, map, type OperatorFunction } from 'rxjs';
import type { IterateEvent } from '../../core/contracts/events.js';
import type { SolveOptions } from '../../core/contracts/options.js';

/** What ends the run; pass the run's own options. The tolerance is 1e-6 unless given. */
export type ProgressOptions = Pick<SolveOptions, 'tolerance' | 'maxIterations' | 'timeLimitMs'>;

/**
 * Adds `progress`, which rises from 0 to 1 in each revision, and `remainingMs` once there is any. Progress is the
 * share of the digits between the first event's residuals and the tolerance that has been gained, or the share of a
 * limit that has been used if that is more. The time left assumes that the pace so far holds, so it is an estimate.
 *
 * @example lasso(data, options).pipe(withProgress(options)).subscribe(({ progress }) => (bar.value = progress));
 */
export function withProgress<Event extends IterateEvent>({
  tolerance = 1e-6,
  maxIterations = Infinity,
  timeLimitMs = Infinity,
}: ProgressOptions = {}): OperatorFunction<
  Event,
  Event & { readonly progress: number; readonly remainingMs?: number }
> {
  const goal = Math.max(tolerance, Number.EPSILON);
  return (source) =>
    defer(() => {
      let past:
        { revision: number; distance: number; elapsedMs: number; first: number; best: number } | undefined;
      return source.pipe(
        map((event) => {
          const { revision, status, iteration, residuals, elapsedMs } = event;
          if (status !== 'running') return { ...event, progress: 1, remainingMs: 0 };
          // Residuals are relative, so 1 means that no digit is right yet.
          const distance = Math.min(1, Math.max(residuals.optimality, residuals.feasibility));
          const used = Math.max(iteration / maxIterations, elapsedMs / timeLimitMs);
          if (past?.revision !== revision) past = { revision, distance, elapsedMs, first: used, best: 0 };
          const gained =
            past.distance > goal ? Math.log(past.distance / distance) / Math.log(past.distance / goal) : 0;
          const progress = (past.best = Math.min(1, Math.max(past.best, gained, used)));
          if (progress <= past.first) return { ...event, progress };
          // The pace is taken from the first event, which leaves out the set-up.
          const remainingMs = ((elapsedMs - past.elapsedMs) * (1 - progress)) / (progress - past.first);
          return { ...event, progress, remainingMs };
        }),
      );
    });
}
