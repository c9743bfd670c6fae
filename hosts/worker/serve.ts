import type { Container } from 'inversify';
import { BehaviorSubject, fromEvent, Subject, Subscription, takeUntil } from 'rxjs';
import type { Executor, Job } from '../../core/contracts/options.js';
import { Pipeline } from '../../core/pipeline.js';
import { defaultContainer } from '../../problems/index.js';
import { asMember } from '../team.js';
import { connectToOwner } from '../thread.js';
import { assist } from '../threads/assist.js';
import { SharedHeap } from '../threads/shared-heap.js';
import { communicatorAt } from '../threads/shared-memory.js';
import { Packer, packError, unpack, userPlugin } from '../wire.js';
import type { Command, ForRun, Report, Start } from './protocol.js';

/** A run inside the worker, steered by its owner's commands. */
class ServedRun {
  readonly #subscription = new Subscription();
  readonly #controller = new AbortController();
  readonly #held = new BehaviorSubject(true);
  #inputs: Subject<unknown>[] = [];
  #credit = 0;
  #paused = false;

  constructor(
    readonly container: Container,
    readonly report: (report: Report, transfer?: ArrayBuffer[]) => void,
    ended: () => void,
  ) {
    this.#subscription.add(ended);
  }

  obey(command: Command): void {
    try {
      this.#obey(command);
    } catch (error) {
      this.#fail(error);
    }
  }

  #obey(command: Command): void {
    switch (command.type) {
      case 'start':
        return this.#start(command);
      case 'value':
        return this.#inputs[command.input].next(unpack(command.value, this.container));
      case 'input-complete':
        return this.#inputs[command.input].complete();
      case 'pause':
        this.#paused = command.paused;
        return this.#addCredit(0);
      case 'credit':
        return this.#addCredit(command.amount);
      case 'abort':
        return this.#controller.abort();
      case 'cancel':
        return this.#subscription.unsubscribe();
    }
  }

  #start({ job, seat, crewSize, site, inputs, checkpoint, plugins }: Start): void {
    const { container } = this;
    for (const plugin of plugins) userPlugin(plugin, container);
    this.#inputs = Array.from({ length: inputs }, () => new Subject());
    const { problem, options } = unpack(job, container, this.#inputs) as Job;
    const pipeline = new Pipeline(problem, {
      ...options,
      container,
      executor: seat ? asMember(communicatorAt(seat)) : crewSize ? this.#withCrewOf(crewSize) : undefined,
      pause: this.#held,
      signal: this.#controller.signal,
      checkpoint: checkpoint && { ...checkpoint, save: (bytes) => this.#hand({ type: 'checkpoint', bytes }) },
    });
    const run = site ? assist(site).pipe(takeUntil(fromEvent(this.#controller.signal, 'abort'))) : pipeline;
    this.#subscription.add(
      run.subscribe({
        // Threads that share a job have the same events, so only the first sends them.
        next: (event) => seat?.rank || this.#hand({ type: 'event', event }),
        error: (error: unknown) => this.#fail(error),
        complete: () => this.#end({ type: 'complete' }),
      }),
    );
  }

  #withCrewOf(size: number): Executor {
    const crewedHeap = (): SharedHeap | undefined =>
      SharedHeap.lend(size, (site) => this.report({ type: 'recruit', site }));
    return { execute: (job, locally) => locally({ ...job, options: { ...job.options, crewedHeap } }) };
  }

  /** Events and checkpoints belong to their receiver, so their arrays are moved and not copied. */
  #hand(report: Report): void {
    try {
      const packer = new Packer();
      this.report(packer.pack(report, 'the result') as Report, packer.giveAway());
      this.#addCredit(-1);
    } catch (error) {
      this.#fail(error);
    }
  }

  #addCredit(amount: number): void {
    this.#credit += amount;
    this.#held.next(this.#paused || this.#credit <= 0);
  }

  #fail(error: unknown): void {
    this.#end({ type: 'error', error: packError(error) });
  }

  #end(report: Report): void {
    this.#subscription.unsubscribe();
    this.report(report);
  }
}

/**
 * Makes the calling worker solve what `inWorker` sends it, with the plugins of `container`. Call it before any
 * top-level `await`: a browser drops the messages that come while nobody listens.
 *
 * @example
 * // solver.worker.ts
 * serve(createContainer(clip));
 */
export function serve(container: Container = defaultContainer()): void {
  const runs = new Map<number, ServedRun>();
  const owner = connectToOwner<ForRun<Report>, ForRun<Command>>((command) => {
    const { run } = command;
    if (command.type === 'start') {
      const report = (message: Report, transfer?: ArrayBuffer[]): void =>
        owner.send({ ...message, run }, transfer);
      runs.set(run, new ServedRun(container, report, () => runs.delete(run)));
    }
    runs.get(run)?.obey(command);
  });
}
