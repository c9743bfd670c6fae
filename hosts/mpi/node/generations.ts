// Each rank saves its own state as PATH.RANK-of-SIZE.GENERATION, and keeps the last two generations. A job may be
// killed when only some ranks have written the newest.
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { decodeCheckpoint } from '../../../core/checkpoint/format.js';
import type { SolveOptions } from '../../../core/contracts/options.js';
import type { Communicator } from '../../../core/contracts/services.js';
import { InputError } from '../../../core/errors.js';

export type Schedule = Omit<NonNullable<SolveOptions['checkpoint']>, 'save'>;

function savedGenerations(path: string, { rank, size }: Communicator): number[] {
  const stem = `${basename(path)}.`;
  return readdirSync(dirname(path)).flatMap((name) => {
    const match = name.startsWith(stem) && /^(\d+)-of-(\d+)\.(\d+)$/.exec(name.slice(stem.length));
    if (!match) return [];
    const [owner, ranks, generation] = match.slice(1).map(Number);
    if (ranks === size) return owner === rank ? [generation] : [];
    throw new InputError(
      `${name} was saved by a job of ${ranks} ranks, and this one has ${size}. Start ${ranks}, or name another checkpoint.`,
    );
  });
}

function isIntact(file: string): boolean {
  try {
    decodeCheckpoint(readFileSync(file));
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** The options that save a run under `path`, and resume it from the last generation that all ranks completed. */
export function generationsAt(path: string, schedule: Schedule, communicator: Communicator): SolveOptions {
  const fileOf = (generation: number): string =>
    `${path}.${communicator.rank}-of-${communicator.size}.${generation}`;
  const saved = savedGenerations(path, communicator);
  const intact = communicator.gather(
    Float64Array.from(saved.filter((generation) => isIntact(fileOf(generation)))),
  );
  let last = Math.max(
    0,
    ...intact[0].filter((generation) => intact.every((own) => own.includes(generation))),
  );
  // Only the first generation can be incomplete with none before it.
  if (last === 0 && saved.some((generation) => generation > 1)) {
    throw new InputError(
      `No checkpoint ${path}.* is complete on all ranks. Restore the missing files, or delete the rest to start afresh.`,
    );
  }
  const vote = new Float64Array(1);
  // No file is deleted unless every rank has come this far.
  communicator.max(vote);
  for (const generation of saved) if (generation > last || generation < last - 1) rmSync(fileOf(generation));
  const save = (bytes: Uint8Array): void => {
    writeFileSync(fileOf(++last), bytes, { flush: true });
    communicator.max(vote);
    rmSync(fileOf(last - 2), { force: true });
  };
  return { checkpoint: { ...schedule, save }, resume: last > 0 ? readFileSync(fileOf(last)) : undefined };
}
