import type { Command } from 'commander';
import type { SolveOptions } from '../../core/contracts/options.js';
import { addCheckpointFlags, addOutputFlags, addSolverFlags } from '../flags.js';
import type { CheckpointFlags, OutputFlags, SolverFlags } from '../flags.js';
import { withPartition } from '../inputs/options.js';
import { specOf } from '../inputs/values.js';
import type { Invocation } from '../invocation.js';
import { checkFormat } from '../outputs/formats.js';
import { reporterOf } from '../outputs/reporter.js';
import { prepare } from '../prepare.js';
import { interruptibly, solve } from '../solve.js';
import { EXIT } from '../terminal.js';
import { addWorkerFlags, asRank, placementOf, type WorkerFlags } from '../workers.js';
import { addProblemCommands, type Request } from './problems.js';

type Flags = SolverFlags & OutputFlags & CheckpointFlags & WorkerFlags & { readonly algorithm?: string };

async function perform(request: Request<Flags>, invocation: Invocation): Promise<number> {
  const { flags, title } = request;
  const { terminal, container } = invocation;
  const { out = [], report, checkpoint, partition } = flags;
  const reports = !invocation.world?.rank;
  for (const path of out) checkFormat(path);
  const { job, files, more } = await prepare(
    request,
    reports ? [...out, report, checkpoint] : [],
    invocation,
    async (reading) =>
      flags.algorithm === undefined ? undefined : specOf(flags.algorithm, '--algorithm', reading),
  );
  const algorithm = more ?? job.options.algorithm;
  const options: SolveOptions = {
    ...job.options,
    algorithm: partition === undefined ? algorithm : withPartition(algorithm, partition, container),
    ...(await placementOf(flags, job, invocation)),
  };
  const { emit, watchers, close, finish } = await reporterOf({ title, flags, files, options, terminal });
  return interruptibly(terminal, async (signal) => {
    const outcome = await solve({ ...job, options: { ...options, emit, signal } }, watchers).finally(close);
    // The launcher combines the ranks' exit codes, so rank 0's stands.
    if (!reports) return EXIT.success;
    await finish(outcome);
    return outcome.status === 'converged' ? EXIT.success : EXIT.unconverged;
  });
}

/** `proxflow PROBLEM …` and `proxflow run FILE`. */
export function addSolveCommands(program: Command, invocation: Invocation): void {
  addProblemCommands<Flags>(program, invocation, {
    addFlags(command) {
      command
        .optionsGroup('Solver:')
        .option('--algorithm <name|json>', 'see proxflow list algorithm (default: the best for the problem)');
      addSolverFlags(command);
      addWorkerFlags(command);
      addCheckpointFlags(command);
      addOutputFlags(command);
    },
    perform: async (request) => perform(request, request.flags.mpi ? await asRank(invocation) : invocation),
    example: (pictures) => `--out x.${pictures ? 'png' : 'npy'} --report report.html`,
  });
}
