import { defer, finalize, merge, tap, type Observable } from 'rxjs';
import type { IterateEvent } from '../../core/contracts/events.js';
import type { Job } from '../../core/contracts/options.js';
import type { Plan } from '../../problems/spread/plan.js';
import type { RemoteJob } from '../worker/protocol.js';
import { checkpointsFor } from './checkpoints.js';
import { closeMemory, openMemory } from './shared-memory.js';

/** Runs a job on one thread of a pool. */
export type Hand = (job: RemoteJob) => Observable<IterateEvent>;

/**
 * One run on several threads. Only the first is steered and heard: the others learn of a signal or a time limit
 * from its vote, and wait for it while it is paused.
 */
export function inStep(job: Job, plan: Plan, hands: readonly Hand[]): Observable<IterateEvent> {
  return defer(() => {
    const size = plan.workers;
    const problems = Array.from({ length: size }, (_, rank) => plan.problemOf(rank));
    const checkpoints = checkpointsFor(job, problems);
    const { signal, pause, timeLimitMs, ...unsteered } = job.options;
    const memory = openMemory(size);
    const close = (): void => closeMemory(memory);
    const runs = problems.map((problem, rank) =>
      hands[rank]({
        problem,
        options: { ...(rank === 0 ? job.options : unsteered), ...checkpoints[rank] },
        seat: { memory, rank, size },
      }).pipe(tap({ complete: close })),
    );
    return merge(...runs).pipe(finalize(close));
  });
}
