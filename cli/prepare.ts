import type { Job } from '../core/contracts/options.js';
import type { Request } from './commands/problems.js';
import type { SolverFlags } from './flags.js';
import { Files } from './inputs/files.js';
import { readSolverFlags } from './inputs/options.js';
import type { Reading } from './inputs/values.js';
import type { Invocation } from './invocation.js';
import { checkDistinct, checkWritable } from './outputs/destination.js';
import { tell } from './terminal.js';

/**
 * Reads all that a command needs, and shows what was assumed. Nothing that it will write may be unwritable or an
 * input. `readMore` reads the command's own flags.
 */
export async function prepare<More>(
  { flags, read }: Request<SolverFlags>,
  outputs: readonly (string | undefined)[],
  { terminal, container, pluginPaths, world }: Invocation,
  readMore: (reading: Reading) => Promise<More>,
): Promise<{ job: Job; files: Files; more: More }> {
  const destinations = outputs.filter((path) => path !== undefined);
  destinations.forEach(checkWritable);
  const files = new Files(terminal, world);
  try {
    const reading = { files, flags };
    const more = await readMore(reading);
    const flagged = await readSolverFlags(flags, reading);
    const { problem, options } = await read(files);
    checkDistinct(destinations, [...files.paths, ...pluginPaths]);
    return { job: { problem, options: { ...options, ...flagged, container } }, files, more };
  } finally {
    files.close();
    for (const note of files.notes) tell(terminal, 'note', note);
  }
}
