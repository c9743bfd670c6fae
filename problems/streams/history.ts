import { defer, map, type OperatorFunction } from 'rxjs';
import type { IterateEvent } from '../../core/contracts/events.js';
import { z } from '../../core/schema.js';
import { validate } from '../../core/validate.js';

/** The figures of an event, without its arrays. */
export type HistoryPoint = Pick<
  IterateEvent,
  'iteration' | 'objective' | 'gap' | 'residuals' | 'counts' | 'elapsedMs'
>;

const schema = z.strictObject({ maxPoints: z.int().min(2).default(1000) });

/**
 * Adds `history` to each event: the figures of its revision so far, ready to plot. A history that would pass
 * `maxPoints` (1,000) drops every other point, so it stays evenly spaced; the first and the latest are always there.
 *
 * @example lasso(data).pipe(convergenceHistory()).subscribe(({ history }) => plot(history.map(({ gap }) => gap)));
 */
export function convergenceHistory<Event extends IterateEvent>(
  options: { readonly maxPoints?: number } = {},
): OperatorFunction<Event, Event & { readonly history: readonly HistoryPoint[] }> {
  return (source) =>
    defer(() => {
      const { maxPoints } = validate(schema, options, 'convergenceHistory');
      let past: { revision: number; kept: HistoryPoint[]; seen: number; stride: number } | undefined;
      return source.pipe(
        map((event) => {
          const { revision, iteration, objective, gap, residuals, counts, elapsedMs } = event;
          if (past?.revision !== revision) past = { revision, kept: [], seen: 0, stride: 1 };
          if (past.kept.length === maxPoints) {
            past.kept = past.kept.filter((_, index) => index % 2 === 0);
            past.stride *= 2;
          }
          const history = [...past.kept, { iteration, objective, gap, residuals, counts, elapsedMs }];
          if (past.seen++ % past.stride === 0) past.kept.push(history.at(-1)!);
          return { ...event, history };
        }),
      );
    });
}
