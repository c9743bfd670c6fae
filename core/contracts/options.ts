import type { Container } from 'inversify';
import type { Observable } from 'rxjs';
import type { CrewedHeap } from '../../kernels/workspace.js';
import type { ArrayInput } from './arrays.js';
import type { IterateEvent } from './events.js';
import type { Spec, SpecObject } from './plugin.js';
import type { Problem } from './problem.js';
import type { Communicator } from './services.js';

export interface SolveOptions {
  /** The default is the best for the problem's structure. */
  readonly algorithm?: Spec;
  /** The relative accuracy that `'converged'` promises: 1e-6 by default, 1e-4 for image and matrix problems. */
  readonly tolerance?: number;
  /** 100,000 by default. */
  readonly maxIterations?: number;
  readonly timeLimitMs?: number;
  /** A rule that replaces the default test, and ends the run as `'stopped'`. */
  readonly stop?: Spec;
  /** A vector, or an earlier event. */
  readonly start?:
    | ArrayInput
    | (Pick<IterateEvent, 'x'> & Partial<IterateEvent>)
    | Pick<IterateEvent, 'blocks' | 'multiplier'>;
  /** Ends the run as `'stopped'`. */
  readonly signal?: AbortSignal;
  /** `true` holds the run, and `false` lets it go on. */
  readonly pause?: Observable<boolean>;
  /** Which iterations give an event; all by default. The last event always comes. */
  readonly emit?: 'last' | { readonly every: number } | { readonly everyMs: number };
  /** Whether a new value of a live input takes over at once (the default) or waits its turn. */
  readonly live?: 'latest' | 'each';
  /** Hands the run's state to `save` at these intervals, and when it ends. */
  readonly checkpoint?: {
    readonly every?: number;
    readonly everyMs?: number;
    readonly save: (bytes: Uint8Array) => void;
  };
  /** A checkpoint of the same problem to go on from. */
  readonly resume?: Uint8Array;
  /** `'plain'` forgoes WebAssembly. */
  readonly backend?: 'simd' | 'plain';
  readonly container?: Container;
  readonly executor?: Executor;
}

/** One solve: a problem in one of the three forms or a ready-made one's spec, and its options. */
export interface Job {
  readonly problem: Problem | SpecObject;
  readonly options: SolveOptions & {
    /** From an executor: a memory to solve in, where other threads take parts of long kernel calls. */
    readonly crewedHeap?: CrewedHeap;
  };
  /** Joins this run to those of other workers, all of which run the same job, each perhaps on its own shard of a matrix. */
  readonly communicator?: Communicator;
}

/** Runs jobs elsewhere: in a worker, on threads, across MPI ranks. */
export interface Executor {
  /** `locally` runs a job on the calling thread. `job.options` has no `executor`. */
  execute(job: Job, locally: (job: Job) => Observable<IterateEvent>): Observable<IterateEvent>;
}
