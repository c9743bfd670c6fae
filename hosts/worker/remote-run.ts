import { fromEvent, type Subscriber } from 'rxjs';
import type { IterateEvent } from '../../core/contracts/events.js';
import { InputError } from '../../core/errors.js';
import type { Line } from '../thread.js';
import { Packer, shadowingPlugins, unpackError } from '../wire.js';
import { WINDOW, type Command, type RemoteJob, type Report } from './protocol.js';

/** One subscription to a run in a worker: it forwards what steers the run, and delivers what comes back. */
export class RemoteRun {
  /** What was on its way when the run was paused; the window bounds it. */
  readonly #undelivered: Report[] = [];
  #paused = false;
  #delivering = false;

  constructor(
    readonly job: RemoteJob,
    readonly subscriber: Subscriber<IterateEvent>,
    readonly worker: Line<Command>,
    readonly transfer: boolean,
  ) {}

  start(): void {
    const { subscriber, worker } = this;
    const { container, pause, signal, checkpoint, start, resume, ...options } = this.job.options;
    const packer = new Packer();
    const problem = packer.pack(this.job.problem, 'problem');
    const inputs = [...packer.inputs];
    // A start is usually an event that its subscriber still holds, so only the problem's arrays are moved.
    const moved = this.transfer ? packer.giveAway() : [];
    const copier = new Packer();
    const job = { problem, options: copier.pack({ ...options, start, resume }, 'options') };
    refuseLive(copier);
    const schedule = checkpoint && { every: checkpoint.every, everyMs: checkpoint.everyMs };
    worker.send(
      {
        type: 'start',
        job,
        seat: this.job.seat,
        crewSize: this.job.crew?.size,
        site: this.job.site,
        inputs: inputs.length,
        checkpoint: schedule,
        plugins: shadowingPlugins(container),
      },
      moved,
    );

    const error = (cause: unknown): void => subscriber.error(cause);
    inputs.forEach(({ source, path }, input) =>
      subscriber.add(
        source.subscribe({
          next: (value) => this.#guarded(() => this.#forward(input, value, path)),
          complete: () => worker.send({ type: 'input-complete', input }),
          error,
        }),
      ),
    );
    subscriber.add(pause?.subscribe({ next: (paused) => this.#hold(paused), error }));
    if (signal?.aborted) this.#abort();
    else if (signal) subscriber.add(fromEvent(signal, 'abort').subscribe(() => this.#abort()));
    worker.send({ type: 'credit', amount: WINDOW });
  }

  receive(report: Report): void {
    this.#undelivered.push(report);
    this.#deliver();
  }

  #forward(input: number, given: unknown, path: string): void {
    const packer = new Packer();
    const value = packer.pack(given, path);
    refuseLive(packer);
    this.worker.send({ type: 'value', input, value }, this.transfer ? packer.giveAway() : []);
  }

  #hold(paused: boolean): void {
    if (paused === this.#paused) return;
    this.#paused = paused;
    this.worker.send({ type: 'pause', paused });
    this.#deliver();
  }

  #abort(): void {
    this.worker.send({ type: 'abort' });
    this.#deliver();
  }

  #deliver(): void {
    if (this.#delivering) return;
    this.#delivering = true;
    const queue = this.#undelivered;
    // Only events wait for the end of a pause, as on the calling thread.
    const waits = (): boolean =>
      queue[0].type === 'event' && this.#paused && !this.job.options.signal?.aborted;
    while (queue.length > 0 && !this.subscriber.closed && !waits())
      this.#guarded(() => this.#act(queue.shift()!));
    this.#delivering = false;
  }

  #act(report: Report): void {
    if (report.type === 'recruit') return this.job.crew?.recruit(report.site);
    if (report.type === 'complete') return this.subscriber.complete();
    if (report.type === 'error') return this.subscriber.error(unpackError(report.error));
    if (report.type === 'event') this.subscriber.next(report.event);
    else this.job.options.checkpoint?.save(report.bytes);
    this.worker.send({ type: 'credit', amount: 1 });
  }

  #guarded(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.subscriber.error(error);
    }
  }
}

function refuseLive({ inputs: [live] }: Packer): void {
  if (live)
    throw new InputError(`${live.path} is an Observable, but only the fields of a problem can be live.`);
}
