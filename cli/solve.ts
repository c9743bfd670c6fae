import { lastValueFrom, tap } from 'rxjs';
import type { IterateEvent, Status } from '../core/contracts/events.js';
import type { Job } from '../core/contracts/options.js';
import { minimize } from '../problems/index.js';
import { convergenceHistory, type HistoryPoint } from '../problems/streams/history.js';
import type { Terminal } from './terminal.js';

/** An event with the fields that its problem adds. */
export type Result = IterateEvent & Readonly<Record<string, unknown>>;

export interface Outcome {
  readonly last: Result;
  /** The final event of each revision: one, or one for each λ of a path. */
  readonly finals: readonly Result[];
  /** The first way in which a revision fell short, or `'converged'`. */
  readonly status: Status;
  /** The answer has a row for each revision, even where a path ended after its first. */
  readonly isPath: boolean;
  /** The convergence of the last revision. */
  readonly history: readonly HistoryPoint[];
}

/** Whether `later` has a higher objective and no less violation, while its bound shows the problem to be the same. */
function isWorse(later: Result, earlier: Result): boolean {
  const excess = later.objective - earlier.objective;
  return (
    later.revision === earlier.revision &&
    later.residuals.feasibility >= earlier.residuals.feasibility &&
    excess > 0 &&
    excess <= (later.gap ?? 0)
  );
}

/** Runs a job to its end, showing each event to the watchers. */
export async function solve(job: Job, watchers: readonly ((event: Result) => void)[]): Promise<Outcome> {
  const finals: Result[] = [];
  let best: Result | undefined;
  const watch = (event: Result): void => {
    if (!best || !isWorse(event, best)) best = event;
    const { status, counts, elapsedMs } = event;
    if (status === 'stopped' && job.options.signal?.aborted)
      finals.push({ ...best, status, counts, elapsedMs });
    else if (status !== 'running') finals.push(event);
    for (const watcher of watchers) watcher(event);
  };
  const events = minimize<Result>(job.problem, job.options).pipe(tap(watch), convergenceHistory());
  const { history } = await lastValueFrom(events);
  const last = finals.at(-1)!;
  const { status } = finals.find((event) => event.status !== 'converged') ?? last;
  const isPath = finals.length > 1 || ('use' in job.problem && job.problem.use === 'regularization-path');
  return { last, finals, status, isPath, history };
}

/** While `work` runs, Ctrl-C aborts its signal and does not end the process. */
export async function interruptibly<Value>(
  terminal: Terminal,
  work: (signal: AbortSignal) => Promise<Value>,
): Promise<Value> {
  const controller = new AbortController();
  const restore = terminal.onInterrupt(() => controller.abort());
  return work(controller.signal).finally(restore);
}
