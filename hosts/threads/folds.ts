// Cross-validation with each fold as a job of its own, and the events of the serial run.
import { concat, defer, filter, map, mergeMap, range, takeWhile, type Observable } from 'rxjs';
import type { IterateEvent } from '../../core/contracts/events.js';
import type { Job } from '../../core/contracts/options.js';
import { liveInputs } from '../../core/run/live.js';
import { isPlainObject, withFields } from '../../core/spec.js';
import { DEFAULT_FOLDS, type CrossValidationFields } from '../../problems/regression/cross-validate.js';
import type { Hand } from './in-step.js';

type FoldEvent = IterateEvent & Partial<CrossValidationFields>;

/** The number of folds, if the job is a whole cross-validation. */
export function foldCount({ problem }: Job): number | undefined {
  if (!isPlainObject(problem) || problem.use !== 'cross-validate' || liveInputs(problem).length > 0)
    return undefined;
  const { folds = DEFAULT_FOLDS, onlyFold, foldErrors } = problem;
  const whole = onlyFold === undefined && foldErrors === undefined;
  return whole && Number.isInteger(folds) && (folds as number) > 1 ? (folds as number) : undefined;
}

export function acrossFolds(job: Job, folds: number, hands: readonly Hand[]): Observable<IterateEvent> {
  const { problem, options } = job;
  return defer(() => {
    const began = performance.now();
    const idle = [...hands];
    /** The latest event of each fold, and then of the final fit. */
    const latest: FoldEvent[] = [];
    const total = (count: (event: FoldEvent) => number): number =>
      latest.reduce((sum, event) => sum + count(event), 0);

    const run = (index: number, fields: object): Observable<FoldEvent> => {
      const hand = idle.pop()!;
      const timeLimitMs = Math.max(0, (options.timeLimitMs ?? Infinity) - (performance.now() - began));
      return hand({ problem: withFields(problem, fields), options: { ...options, timeLimitMs } }).pipe(
        map((event: FoldEvent) => {
          latest[index] = event;
          if (event.status !== 'running') idle.push(hand);
          const { foldErrors, ...shown } = event;
          return {
            ...shown,
            iteration: total(({ iteration }) => iteration),
            counts: {
              operator: total(({ counts }) => counts.operator),
              adjoint: total(({ counts }) => counts.adjoint),
              prox: total(({ counts }) => counts.prox),
            },
            elapsedMs: performance.now() - began,
          };
        }),
      );
    };

    const interrupted = ({ status }: FoldEvent): boolean =>
      status === 'time-limit' || (status === 'stopped' && options.signal?.aborted === true);
    const fits = range(0, folds).pipe(
      mergeMap((onlyFold) => run(onlyFold, { onlyFold }), hands.length),
      filter((event) => event.status === 'running' || interrupted(event)),
    );
    const final = defer(() => {
      const shortfall = latest.find(({ status }) => status !== 'converged')?.status ?? 'converged';
      return run(folds, { foldErrors: latest.map(({ foldErrors }) => foldErrors) }).pipe(
        map((event) => (event.status === 'converged' ? { ...event, status: shortfall } : event)),
      );
    });
    return concat(fits, final).pipe(takeWhile(({ status }) => status === 'running', true));
  });
}
