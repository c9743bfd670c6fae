import type { Counts } from '../contracts/events.js';
import { InputError } from '../errors.js';
import type { Run } from '../run/run.js';
import { decodeCheckpoint, encodeCheckpoint, type Checkpoint } from './format.js';
import { fingerprint } from './hash.js';

/** Two runs of one problem make the same iterates from the same slots exactly when these agree. */
function assemblyFingerprint(run: Run): string {
  const { stages, plugins } = run.describe();
  const rules = plugins
    .filter(({ kind }) => kind === 'algorithm' || kind === 'stop')
    .map(({ name, options }) => ({ name, options }));
  return fingerprint([run.assembly.version, stages, rules, run.build.slots.layout()]);
}

/** `problem` is the fingerprint of the problem's data. */
export function saveCheckpoint(
  run: Run,
  problem: string,
  counts: Counts,
  status: Checkpoint['status'],
): Uint8Array {
  const { x = new Float64Array(), multiplier = new Float64Array() } = run.warmPoint();
  const slots = new Float64Array(run.build.slots.size);
  run.build.slots.save(slots);
  return encodeCheckpoint({
    problem,
    algorithm: run.algorithm,
    assembly: assemblyFingerprint(run),
    iteration: run.clock.iteration,
    status,
    counts,
    x,
    multiplier,
    slots,
  });
}

export function openCheckpoint(bytes: Uint8Array, problem: string): Checkpoint {
  const checkpoint = decodeCheckpoint(bytes);
  if (checkpoint.problem !== problem) {
    throw new InputError(
      "The checkpoint belongs to another problem: the data or a weight differs. To begin at another problem's answer, pass its event as start.",
    );
  }
  return checkpoint;
}

/** Puts a run where the checkpoint's was, if its algorithm is the same. */
export function restoreCheckpoint(run: Run, checkpoint: Checkpoint): boolean {
  const same =
    checkpoint.assembly === assemblyFingerprint(run) && checkpoint.slots.length === run.build.slots.size;
  if (same) run.build.slots.restore(checkpoint.slots);
  return same;
}
