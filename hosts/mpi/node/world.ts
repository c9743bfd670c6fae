import { defer, Observable, tap } from 'rxjs';
import type { IterateEvent } from '../../../core/contracts/events.js';
import type { OperatorInput } from '../../../core/contracts/operator.js';
import type { Executor, Job, SolveOptions } from '../../../core/contracts/options.js';
import type { SpecObject } from '../../../core/contracts/plugin.js';
import { InputError } from '../../../core/errors.js';
import { z } from '../../../core/schema.js';
import { builtIn } from '../../../core/spec.js';
import { validate } from '../../../core/validate.js';
import { planFor } from '../../../problems/spread/plan.js';
import { asMember, takingTurns } from '../../team.js';
import { generationsAt, type Schedule } from './generations.js';
import { bind, type Binding } from './library.js';
import { Lifecycle } from './lifecycle.js';

/** The ranks of an MPI job, as an executor. Every rank must start the same solves in the same order. */
export interface World extends Executor {
  /** Counts from 0. */
  readonly rank: number;
  readonly size: number;
  /**
   * The matrix of which `part` is this rank's: consecutive columns in the order of the ranks, or rows for
   * `consensus-admm`.
   */
  own(part: OperatorInput): SpecObject;
  /** An executor that saves each rank's state beside `path`, every 10 s by default, and resumes from there. */
  resumable(path: string, schedule?: Schedule): Executor;
}

const scheduleSchema = z.strictObject({
  every: z.int().positive().optional(),
  everyMs: z.number().nonnegative().optional(),
});

function shareOf(job: Job, { rank, size }: Binding['communicator']): Job['problem'] {
  const plan = planFor(job, size);
  if ('obstacle' in plan) {
    if (size === 1) return job.problem;
    throw new InputError(`MPI ranks cannot share this problem, because ${plan.obstacle}`);
  }
  if (plan.workers < size) {
    throw new InputError(
      `There are ${size} ranks, but the problem has only ${plan.workers} blocks. Start fewer ranks, or use a finer partition.`,
    );
  }
  return plan.problemOf(rank);
}

function worldOf(binding: Binding): World {
  const { communicator } = binding;
  const { rank, size } = communicator;
  const lifecycle = new Lifecycle(binding);
  const inTurn = takingTurns();

  const executorWith = (extra: () => SolveOptions): Executor => ({
    execute: (job, locally) =>
      new Observable<IterateEvent>((subscriber) => {
        const left = new AbortController();
        const signal = AbortSignal.any([left.signal, job.options.signal ?? left.signal]);
        const run = defer(() => {
          lifecycle.begin();
          const own = {
            problem: shareOf(job, communicator),
            options: { ...job.options, ...extra(), signal },
          };
          return asMember(communicator).execute(own, locally);
        }).pipe(
          tap({
            error: (error: unknown) => size > 1 && lifecycle.abort(error),
            finalize: () => lifecycle.end(),
          }),
        );
        // A rank cannot just leave a run. It votes to stop, and keeps step unheard until the others have counted that.
        inTurn(run).subscribe({
          next: (event) => subscriber.next(event),
          error: (error: unknown) => subscriber.error(error),
          complete: () => subscriber.complete(),
        });
        return () => left.abort();
      }),
  });

  return {
    rank,
    size,
    ...executorWith(() => ({})),
    own: (part) => builtIn('sharded', { part }),
    resumable(path, schedule = { everyMs: 10_000 }) {
      const checked = validate(scheduleSchema, schedule, 'resumable');
      return executorWith(() => generationsAt(path, checked, communicator));
    },
  };
}

let joined: Promise<World> | undefined;

/**
 * Joins the job that `mpiexec` started, with MPICH or Open MPI. Every rank gets every event. With several ranks, an
 * error in a solve is written to standard error and ends the job.
 *
 * @example
 * const world = await mpi();
 * const options = { algorithm: 'jacobi-proximal-admm', executor: world };
 * const { x } = await basisPursuit({ A: npyMatrix('A.npy'), b }, options).solve();
 */
export function mpi(): Promise<World> {
  return (joined ??= bind().then(worldOf));
}
