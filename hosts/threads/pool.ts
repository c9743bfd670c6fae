import { defer, finalize, map, Subject, takeUntil } from 'rxjs';
import type { IterateEvent } from '../../core/contracts/events.js';
import type { Executor, Job } from '../../core/contracts/options.js';
import { ProxflowError } from '../../core/errors.js';
import { z } from '../../core/schema.js';
import { validate } from '../../core/validate.js';
import { planFor } from '../../problems/spread/plan.js';
import { takingTurns } from '../team.js';
import { inWorker, type InWorkerOptions, type WorkerExecutor } from '../worker/in-worker.js';
import { acrossFolds, foldCount } from './folds.js';
import { inStep, type Hand } from './in-step.js';
import { withCrew } from './with-crew.js';

export type ThreadsOptions = Pick<InWorkerOptions, 'worker'>;

export interface ThreadPool extends Executor {
  /** Ends the threads at once; their runs end in an error. A later run starts others. */
  terminate(): void;
}

const MOST_THREADS = 1024;
const argumentsSchema = z.strictObject({
  count: z.int().positive().max(MOST_THREADS),
  options: z.strictObject({ worker: z.unknown().optional() }),
});

const NOT_ISOLATED =
  'this page has no shared memory. Serve it with Cross-Origin-Opener-Policy: same-origin and Cross-Origin-Embedder-Policy: require-corp.';

function onOneThread(reason: string): (event: IterateEvent) => IterateEvent {
  const message = `threads: the problem was solved on one thread, because ${reason}`;
  return (event) => ({ ...event, warnings: [...event.warnings, { code: 'one-thread', message }] });
}

const hasWorkers = (): boolean =>
  typeof Worker !== 'undefined' || globalThis.process?.getBuiltinModule !== undefined;

/**
 * An executor that shares each solve among `count` threads, each with its own columns or rows of the matrix or,
 * failing that, with a part of each long transform, TV sweep and matrix product. The
 * threads start with the first run and serve all later ones, so make one pool and keep it.
 *
 * @example
 * const executor = threads(4);
 * const { x } = await basisPursuit({ A, b }, { algorithm: 'jacobi-proximal-admm', executor }).solve();
 */
export function threads(count: number, options: ThreadsOptions = {}): ThreadPool {
  validate(argumentsSchema, { count, options }, 'threads');
  const newTeam = (): WorkerExecutor[] => Array.from({ length: count }, () => inWorker(options));
  const regular = newTeam();
  const teams = [regular];
  const spare: WorkerExecutor[][] = [];
  const inTurn = takingTurns();
  let terminated = new Subject<never>();

  const execute: Executor['execute'] = (job, locally) => {
    const handsOf = (team: WorkerExecutor[]): Hand[] =>
      team.map((worker) => (own) => worker.execute(own, locally));
    const hands = handsOf(regular);
    if (!hasWorkers()) return locally(job).pipe(map(onOneThread('there are no workers here.')));
    if (count === 1) return hands[0](job);
    const folds = foldCount(job);
    if (folds) return acrossFolds(job, folds, hands);
    if (typeof SharedArrayBuffer === 'undefined') return hands[0](job).pipe(map(onOneThread(NOT_ISOLATED)));

    const plan = planFor(job, count);
    if ('obstacle' in plan) return withCrew(job, hands, onOneThread(plan.obstacle));
    const reason = plan.workers < 2 ? 'it has only one block.' : plan.drawback;
    if (reason) return withCrew(job, hands, onOneThread(reason));
    if (!job.options.pause) return inTurn(inStep(job, plan, hands));
    // A paused run keeps its threads waiting, and what ends the pause may be another run of this pool.
    const team = spare.pop() ?? teams[teams.push(newTeam()) - 1];
    return inStep(job, plan, handsOf(team)).pipe(finalize(() => spare.push(team)));
  };

  return {
    execute: (job: Job, locally) => defer(() => execute(job, locally)).pipe(takeUntil(terminated)),
    terminate() {
      const ending = terminated;
      terminated = new Subject();
      ending.error(new ProxflowError('The threads were terminated while this run was under way.'));
      for (const worker of teams.flat()) worker.terminate();
    },
  };
}
