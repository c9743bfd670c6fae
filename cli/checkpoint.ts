import { existsSync, readFileSync } from 'node:fs';
import type { Job, SolveOptions } from '../core/contracts/options.js';
import { decodeCheckpoint } from '../core/checkpoint/format.js';
import { fingerprint } from '../core/checkpoint/hash.js';
import { InputError } from '../core/errors.js';
import { fileError } from './file-error.js';
import type { CheckpointFlags } from './flags.js';
import { about } from './inputs/files.js';
import { writeAtomically } from './outputs/destination.js';
import { tell, type Terminal } from './terminal.js';

/** The state is some arrays of the data's size; at this pace, saving it takes a small share of the time. */
const BYTES_PER_SECOND = 4e6;

function bytesIn(value: unknown): number {
  if (ArrayBuffer.isView(value)) return value.byteLength;
  if (typeof value !== 'object' || value === null) return Float64Array.BYTES_PER_ELEMENT;
  return Object.values(value).reduce((total: number, inner) => total + bytesIn(inner), 0);
}

function readCheckpoint(file: string, { problem }: Job, terminal: Terminal): Uint8Array {
  try {
    const bytes = readFileSync(file);
    const saved = about({ file }, () => decodeCheckpoint(bytes));
    if (saved.problem !== fingerprint(problem)) {
      throw new InputError(
        `${file} is the checkpoint of another problem: the data or a weight differs. Delete it, or name another file.`,
      );
    }
    tell(terminal, 'note', `Resuming from iteration ${saved.iteration} of ${file}.`);
    return bytes;
  } catch (error) {
    throw fileError('read', file, error);
  }
}

/** The options that save a run to `--checkpoint`, and resume it from there. */
export function checkpointOptions(flags: CheckpointFlags, job: Job, terminal: Terminal): SolveOptions {
  const { checkpoint: file, checkpointEvery } = flags;
  if (file === undefined) {
    if (checkpointEvery !== undefined) throw new InputError('--checkpoint-every needs --checkpoint.');
    return {};
  }
  const seconds = checkpointEvery ?? Math.max(1, bytesIn(job.problem) / BYTES_PER_SECOND);
  return {
    checkpoint: { everyMs: 1000 * seconds, save: (bytes) => writeAtomically(file, bytes) },
    resume: existsSync(file) ? readCheckpoint(file, job, terminal) : undefined,
  };
}
