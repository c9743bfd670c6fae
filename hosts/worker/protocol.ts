import type { IterateEvent } from '../../core/contracts/events.js';
import type { Job } from '../../core/contracts/options.js';
import type { Site } from '../threads/shared-heap.js';
import type { Seat } from '../threads/shared-memory.js';
import type { PackedError, PluginName } from '../wire.js';

/** How many events and checkpoints a worker may send before it waits for its subscriber to take one. */
export const WINDOW = 8;

/** A job for a worker, which may be one of several that share it. */
export interface RemoteJob extends Job {
  readonly seat?: Seat;
  /** Lets the run share long kernel calls among `size` threads, which it asks for through `recruit`. */
  readonly crew?: { readonly size: number; readonly recruit: (site: Site) => void };
  /** In place of solving, the worker helps the run at this site until the signal. */
  readonly site?: Site;
}

export interface Start {
  readonly type: 'start';
  /** The packed problem, and the options that are data. */
  readonly job: unknown;
  readonly seat?: Seat;
  readonly crewSize?: number;
  readonly site?: Site;
  /** The number of live inputs. */
  readonly inputs: number;
  readonly checkpoint?: { readonly every?: number; readonly everyMs?: number };
  /** What the worker's container must hold. */
  readonly plugins: readonly PluginName[];
}

/** A run waits for its first `credit`, which comes after the values that its inputs had at the start. */
export type Command =
  | Start
  | { readonly type: 'value'; readonly input: number; readonly value: unknown }
  | { readonly type: 'input-complete'; readonly input: number }
  | { readonly type: 'pause'; readonly paused: boolean }
  | { readonly type: 'credit'; readonly amount: number }
  | { readonly type: 'abort' }
  | { readonly type: 'cancel' };

export type Report =
  | { readonly type: 'event'; readonly event: IterateEvent }
  | { readonly type: 'checkpoint'; readonly bytes: Uint8Array }
  | { readonly type: 'recruit'; readonly site: Site }
  | { readonly type: 'error'; readonly error: PackedError }
  | { readonly type: 'complete' };

/** A message about one of the runs that share a worker. */
export type ForRun<Message> = Message & { readonly run: number };
