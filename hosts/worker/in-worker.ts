import { Observable } from 'rxjs';
import type { IterateEvent } from '../../core/contracts/events.js';
import type { Executor } from '../../core/contracts/options.js';
import { ProxflowError } from '../../core/errors.js';
import { z } from '../../core/schema.js';
import { validate } from '../../core/validate.js';
import { adopt, spawn, type Thread, type WorkerLike } from '../thread.js';
import type { Command, ForRun, Report } from './protocol.js';
import { RemoteRun } from './remote-run.js';

export interface InWorkerOptions {
  /** Starts your own worker, whose file calls `serve` with your plugins. It is called again after a death. */
  readonly worker?: () => WorkerLike;
  /** Moves the problem's typed arrays, and those of its live values, instead of copying them. Yours become empty. */
  readonly transfer?: boolean;
}

/** An executor with one worker, which its runs share. */
export interface WorkerExecutor extends Executor {
  /** Ends the worker at once; its runs end in an error. A later run starts another. */
  terminate(): void;
}

const optionsSchema = z.strictObject({
  worker: z
    .custom<() => WorkerLike>(
      (value) => typeof value === 'function',
      'expected a function that starts a worker',
    )
    .optional(),
  transfer: z.boolean().default(false),
});

const defaultWorker = (): WorkerLike =>
  spawn(
    () => new Worker(new URL('./entry.js', import.meta.url), { type: 'module' }),
    './entry.js',
    import.meta.url,
  );

/**
 * An executor that solves in a Web Worker or a Node worker thread. The worker starts with the first run and
 * serves all later ones, so make one executor and keep it.
 *
 * @example
 * const executor = inWorker();
 * lasso({ A, b, lambda: slider$ }, { executor, emit: { everyMs: 16 } }).subscribe(({ x }) => draw(x));
 */
export function inWorker(options: InWorkerOptions = {}): WorkerExecutor {
  const { worker = defaultWorker, transfer } = validate(optionsSchema, options, 'inWorker');
  const runs = new Map<number, RemoteRun>();
  let thread: Thread<ForRun<Command>> | undefined;
  let started = 0;

  const failAll = (error: ProxflowError): void => {
    thread = undefined;
    // A subscriber may retry at once, and that run belongs to the next worker.
    const lost = [...runs.values()];
    runs.clear();
    for (const { subscriber } of lost) subscriber.error(error);
  };

  return {
    execute: (job) =>
      new Observable<IterateEvent>((subscriber) => {
        const own = (thread ??= adopt(
          worker(),
          (report: ForRun<Report>) => runs.get(report.run)?.receive(report),
          failAll,
        ));
        const run = started++;
        const send = (command: Command, moved?: readonly ArrayBuffer[]): void =>
          own.send({ ...command, run }, moved);
        const remote = new RemoteRun(job, subscriber, { send }, transfer);
        runs.set(run, remote);
        own.keepAlive(true);
        subscriber.add(() => {
          if (!runs.delete(run)) return;
          send({ type: 'cancel' });
          own.keepAlive(runs.size > 0);
        });
        remote.start();
      }),
    terminate() {
      thread?.terminate();
      failAll(new ProxflowError('The worker was terminated while this run was under way.'));
    },
  };
}
