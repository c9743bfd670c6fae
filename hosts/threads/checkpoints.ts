// The threads' checkpoints as one ordinary checkpoint of the whole problem. Its slots are theirs end to end, and its
// assembly lists theirs, so any other number of threads takes it for another algorithm's: a warm start.
import { splitInto } from '../../core/arrays.js';
import { openCheckpoint } from '../../core/checkpoint/checkpoint.js';
import { decodeCheckpoint, encodeCheckpoint, type Checkpoint } from '../../core/checkpoint/format.js';
import { fingerprint } from '../../core/checkpoint/hash.js';
import type { Job, SolveOptions } from '../../core/contracts/options.js';

const PREFIX = 'threads ';

function joined(parts: readonly Checkpoint[], problem: string): Uint8Array {
  const lengths = parts.map(({ slots }) => slots.length);
  const slots = new Float64Array(lengths.reduce((total, length) => total + length));
  splitInto(slots, lengths).forEach((view, rank) => view.set(parts[rank].slots));
  const assembly = PREFIX + parts.map((part, rank) => `${part.assembly}:${lengths[rank]}`).join(' ');
  return encodeCheckpoint({ ...parts[0], problem, assembly, slots });
}

function parted(whole: Checkpoint, problems: readonly Job['problem'][]): Uint8Array[] {
  const listed = whole.assembly.startsWith(PREFIX) ? whole.assembly.slice(PREFIX.length).split(' ') : [];
  const parts = listed.map((entry) => entry.split(':'));
  const slots = splitInto(
    whole.slots,
    parts.map(([, length]) => Number(length)),
  );
  return problems.map((problem, rank) =>
    encodeCheckpoint({
      ...whole,
      problem: fingerprint(problem),
      ...(parts.length === problems.length
        ? { assembly: parts[rank][0], slots: slots[rank] }
        : { assembly: '', slots: new Float64Array() }),
    }),
  );
}

/** Each thread's `checkpoint` and `resume`, given its share of the problem. */
export function checkpointsFor(
  { problem, options: { checkpoint, resume } }: Job,
  problems: readonly Job['problem'][],
): SolveOptions[] {
  const whole = checkpoint || resume ? fingerprint(problem) : '';
  const resumes = resume && parted(openCheckpoint(resume, whole), problems);
  const arrived = problems.map((): Checkpoint[] => []);
  const receive = (rank: number, bytes: Uint8Array): void => {
    arrived[rank].push(decodeCheckpoint(bytes));
    if (arrived.some((queue) => queue.length === 0)) return;
    const parts = arrived.map((queue) => queue.shift()!);
    checkpoint?.save(joined(parts, whole));
  };
  return problems.map((_, rank) => ({
    resume: resumes?.[rank],
    checkpoint: checkpoint && { ...checkpoint, save: (bytes) => receive(rank, bytes) },
  }));
}
