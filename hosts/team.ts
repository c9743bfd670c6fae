// What threads and MPI ranks have in common: each runs the same job, in step with the others.
import { map, Observable, Subscription } from 'rxjs';
import { splitInto } from '../core/arrays.js';
import type { IterateEvent, Warning } from '../core/contracts/events.js';
import type { Executor } from '../core/contracts/options.js';
import type { Communicator } from '../core/contracts/services.js';

/** A communicator from its reductions. Only set-up, events and certificates gather, so a sum of padded parts will do. */
export function communicatorOf(reductions: Omit<Communicator, 'gather'>): Communicator {
  const { rank, size } = reductions;
  return {
    ...reductions,
    gather(values) {
      const lengths = new Float64Array(size);
      lengths[rank] = values.length;
      reductions.sum(lengths);
      const all = new Float64Array(lengths.reduce((total, length) => total + length));
      const parts = splitInto(all, [...lengths]);
      parts[rank].set(values);
      reductions.sum(all);
      return parts;
    },
  };
}

/** A worker warns only of its own blocks, and the one that reports must speak for all. */
function allWarnings(own: readonly Warning[], communicator: Communicator): Warning[] {
  const warnings = communicator
    .gather(Float64Array.from(new TextEncoder().encode(JSON.stringify(own))))
    .flatMap((bytes) => JSON.parse(new TextDecoder().decode(Uint8Array.from(bytes))) as Warning[]);
  return [...new Map(warnings.map((warning) => [warning.message, warning])).values()];
}

/** Runs one worker's side of a shared job on the calling thread. */
export function asMember(communicator: Communicator): Executor {
  const merged = (event: IterateEvent): IterateEvent =>
    event.status === 'running' ? event : { ...event, warnings: allWarnings(event.warnings, communicator) };
  return { execute: (job, locally) => locally({ ...job, communicator }).pipe(map(merged)) };
}

/** Lets runs take turns: two at once would mix up their messages, or wait for each other for ever. */
export function takingTurns(): <Value>(run: Observable<Value>) => Observable<Value> {
  const waiting: (() => void)[] = [];
  return (run) =>
    new Observable((subscriber) => {
      const running = new Subscription();
      const begin = (): void => running.add(run.subscribe(subscriber));
      if (waiting.push(begin) === 1) begin();
      return () => {
        running.unsubscribe();
        const place = waiting.indexOf(begin);
        waiting.splice(place, 1);
        if (place === 0) waiting[0]?.();
      };
    });
}
