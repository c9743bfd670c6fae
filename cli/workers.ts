// --threads and --mpi.
import { Option, type Command } from 'commander';
import type { Job, SolveOptions } from '../core/contracts/options.js';
import { InputError } from '../core/errors.js';
import { checkpointOptions } from './checkpoint.js';
import { wholeNumber, type CheckpointFlags } from './flags.js';
import type { Invocation } from './invocation.js';

export interface WorkerFlags {
  readonly threads?: number;
  readonly mpi?: boolean;
}

/** Under this key, threads find the command line, and so its plugins. */
export const COMMAND_LINE = 'proxflow:command-line';

export function addWorkerFlags(command: Command): void {
  command
    .option('--threads <count>', 'share the solve, or the folds of --cv, among threads', wholeNumber(1))
    .addOption(
      new Option('--mpi', 'share the solve among the ranks that mpiexec started').conflicts('threads'),
    );
}

/** The invocation as one rank of an MPI job sees it. Only rank 0 is heard, except for errors. */
export async function asRank(invocation: Invocation): Promise<Invocation> {
  const world = await (await import('../hosts/mpi/index.js')).mpi();
  if (world.rank === 0) return { ...invocation, world };
  const stdin = (): never => {
    throw new InputError('Only rank 0 gets standard input. With --mpi, name a file.');
  };
  const silent = (): void => undefined;
  return {
    ...invocation,
    world,
    terminal: { ...invocation.terminal, stdin, out: silent, err: silent, screen: undefined },
  };
}

async function poolOf(count: number, args: readonly string[]): Promise<SolveOptions['executor']> {
  const { setEnvironmentData } = await import('node:worker_threads');
  const [{ spawnInNode }, { threads }] = await Promise.all([
    import('../hosts/thread.js'),
    import('../hosts/threads/index.js'),
  ]);
  setEnvironmentData(COMMAND_LINE, [...args]);
  return threads(count, { worker: () => spawnInNode('./thread.js', import.meta.url) });
}

/** Where the job runs, and how it is saved there. */
export async function placementOf(
  flags: WorkerFlags & CheckpointFlags,
  job: Job,
  { args, terminal, world }: Invocation,
): Promise<SolveOptions> {
  const { threads, checkpoint, checkpointEvery } = flags;
  if (world && checkpoint !== undefined) {
    const schedule = checkpointEvery === undefined ? undefined : { everyMs: 1000 * checkpointEvery };
    return { executor: world.resumable(checkpoint, schedule) };
  }
  const executor = threads === undefined ? world : await poolOf(threads, args);
  return { executor, ...checkpointOptions(flags, job, terminal) };
}
