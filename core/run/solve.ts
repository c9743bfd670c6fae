import { after } from '../after.js';
import { openCheckpoint, restoreCheckpoint, saveCheckpoint } from '../checkpoint/checkpoint.js';
import { fingerprint } from '../checkpoint/hash.js';
import type { Environment } from '../context/environment.js';
import type { IterateEvent, Status } from '../contracts/events.js';
import type { Job, SolveOptions } from '../contracts/options.js';
import type { Communicator } from '../contracts/services.js';
import { InputError } from '../errors.js';
import { COMMUNICATOR } from '../services.js';
import { isPlainObject, isSpec } from '../spec.js';
import type { Verdict } from './monitor.js';
import { Run, type Pose } from './run.js';
import type { WarmPoint } from './start.js';

const DEFAULT_ITERATIONS = 100_000;
const [STOP, TIME_UP, EMIT, SAVE] = [0, 1, 2, 3];

function poseOf(problem: Job['problem']): Pose {
  if (!isPlainObject(problem))
    throw new InputError(
      'A problem must be an object: { smooth, regularizer, composite }, { blocks } or { inclusion }.',
    );
  return isSpec(problem) ? (context) => context.plugin('problem', problem, undefined) : () => ({ problem });
}

/** Whether a schedule in iterations or in time has come round. */
function isDue(schedule: { every?: number; everyMs?: number }, iteration: number, sinceMs: number): boolean {
  return (
    (schedule.every !== undefined && iteration % schedule.every === 0) ||
    sinceMs >= (schedule.everyMs ?? Infinity)
  );
}

/** Takes one set of input values to its last event: through its rounds, within the limits, emitting on schedule. */
export class Solve {
  run: Run;
  done = false;
  /** The time spent working, which the driver keeps; pauses do not count. */
  elapsedMs: number;
  #verdict: Verdict | undefined;
  /** The iterations of earlier rounds, and the first way in which one of them fell short. */
  #earlier: { iterations: number; shortfall?: Status } = { iterations: 0 };
  #lastMs = { emit: 0, save: 0 };
  #sinceMs = 0;
  readonly #flags = new Float64Array(4);
  readonly #communicator: Communicator;
  readonly #fingerprint: string;

  constructor(
    readonly environment: Environment,
    problem: Job['problem'],
    readonly options: SolveOptions,
    readonly send: (event: IterateEvent) => void,
    public revision = 0,
    warm?: WarmPoint,
  ) {
    const began = performance.now();
    const pose = poseOf(problem);
    const resume = revision === 0 ? options.resume : undefined;
    this.#communicator = environment.service(COMMUNICATOR);
    this.#fingerprint = options.checkpoint || resume ? fingerprint(problem) : '';
    const checkpoint = resume && openCheckpoint(resume, this.#fingerprint);
    this.#resetCounts();
    this.run = this.#build(pose, checkpoint ?? warm);
    if (this.run.posed.next && this.#fingerprint)
      throw new InputError('A problem that is solved in rounds cannot be checkpointed.');
    if (checkpoint && restoreCheckpoint(this.run, checkpoint)) {
      Object.assign(environment.tally.counts, checkpoint.counts);
      this.#verdict = checkpoint.status;
    } else if (checkpoint) {
      const message = `The checkpoint was made by another algorithm, version or options (${checkpoint.algorithm}), so it serves as a warm start.`;
      this.run.build.warnings.set('warm-start', { code: 'warm-start', message });
    }
    this.elapsedMs = performance.now() - began;
  }

  /** Works until `untilMs` on the clock of `performance.now()`, or until `held`. A promise means a stage waits. */
  work(untilMs: number, held: () => boolean): unknown {
    this.#sinceMs = performance.now() - this.elapsedMs;
    do {
      const waiting = this.#step();
      if (waiting) return waiting;
    } while (!this.done && !held() && this.#sinceMs + this.elapsedMs < untilMs);
    return undefined;
  }

  #step(): unknown {
    const { run } = this;
    if (this.#verdict === undefined) return this.#settle(run.begin(), true);
    if (this.#verdict !== 'running' || run.clock.iteration >= this.#maxIterations)
      return this.#settle(this.#verdict, true);
    if (this.options.signal?.aborted && this.#communicator.size === 1) return this.#settle('running', true);
    const checks = run.checksNext;
    return after(run.advance(), () => this.#settle(run.review(), checks, true));
  }

  get #maxIterations(): number {
    return this.options.maxIterations ?? DEFAULT_ITERATIONS;
  }

  /** Acts on a verdict. Workers that share a problem must all act alike, so they vote, and only at checks. */
  #settle(verdict: Verdict, checked: boolean, moved = false): undefined {
    const { run, options } = this;
    const {
      signal,
      timeLimitMs = Infinity,
      checkpoint,
      emit = run.posed.revisions ? 'last' : { every: 1 },
    } = options;
    const iteration = this.#earlier.iterations + run.clock.iteration;
    this.elapsedMs = performance.now() - this.#sinceMs;
    const shared = this.#communicator.size > 1;
    const now = shared && !checked ? -Infinity : this.elapsedMs;
    const flags = this.#flags;
    flags[STOP] = Number(now >= 0 && signal?.aborted === true);
    flags[TIME_UP] = Number(now >= timeLimitMs);
    flags[EMIT] = Number(moved && emit !== 'last' && isDue(emit, iteration, now - this.#lastMs.emit));
    flags[SAVE] = Number(
      moved && checkpoint !== undefined && isDue(checkpoint, iteration, now - this.#lastMs.save),
    );
    if (shared && checked) this.#communicator.max(flags);

    const limit = flags[STOP]
      ? 'stopped'
      : flags[TIME_UP]
        ? 'time-limit'
        : run.clock.iteration >= this.#maxIterations
          ? 'max-iterations'
          : undefined;
    this.#verdict = verdict;
    if (flags[SAVE] || (checkpoint && (limit || verdict !== 'running'))) {
      this.#lastMs.save = this.elapsedMs;
      checkpoint?.save(saveCheckpoint(run, this.#fingerprint, { ...this.environment.tally.counts }, verdict));
    }
    if (verdict !== 'running') this.#endRound(verdict, limit);
    else if (limit) this.#endRound(run.conclude(limit), limit);
    else if (flags[EMIT]) this.#emit(this.#event('running'));
    return undefined;
  }

  #endRound(status: Status, limit: Status | undefined): void {
    const { run } = this;
    const { next, revisions, outcome } = run.posed;
    const event = this.#event(status);
    const pose = next?.(event);
    const interrupted = limit === 'stopped' || (limit === 'time-limit' && !revisions);
    if (!pose || interrupted) {
      this.done = true;
      const overall = pose
        ? limit!
        : status === 'converged'
          ? (this.#earlier.shortfall ?? outcome?.() ?? status)
          : status;
      return this.#emit({ ...event, status: overall });
    }
    const warm = run.warmPoint();
    if (revisions) {
      this.revision++;
      this.#sinceMs += this.elapsedMs;
      this.#lastMs = { emit: 0, save: 0 };
      this.elapsedMs = 0;
      this.#resetCounts();
    } else {
      this.#earlier = {
        iterations: event.iteration,
        shortfall: this.#earlier.shortfall ?? (status === 'converged' ? undefined : status),
      };
    }
    run.release();
    this.run = this.#build(pose, warm);
    this.#verdict = undefined;
    if (revisions) this.#emit(event);
    else if (this.#flags[EMIT]) this.#emit({ ...event, status: 'running' });
  }

  #build(pose: Pose, warm: WarmPoint | undefined): Run {
    const { environment } = this;
    environment.store.sweep();
    return environment.tally.uncounted(
      () => new Run(environment, environment.newBuild(), pose, this.options, warm),
    );
  }

  #resetCounts(): void {
    Object.assign(this.environment.tally.counts, { operator: 0, adjoint: 0, prox: 0 });
  }

  #event(status: Status): IterateEvent {
    const { operator, adjoint, prox } = this.environment.tally.counts;
    const snapshot = this.run.snapshot();
    // The next slice of work counts on from here.
    this.elapsedMs = performance.now() - this.#sinceMs;
    // With no feasible point there is no optimum to be near.
    if (status === 'infeasible') delete (snapshot as { gap?: number }).gap;
    return {
      iteration: this.#earlier.iterations + this.run.clock.iteration,
      revision: this.revision,
      status,
      ...snapshot,
      counts: { operator: Math.ceil(operator), adjoint: Math.ceil(adjoint), prox: Math.ceil(prox) },
      elapsedMs: this.elapsedMs,
    };
  }

  #emit(event: IterateEvent): void {
    this.#lastMs.emit = this.elapsedMs;
    this.send(event);
  }
}
