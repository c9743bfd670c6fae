import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { ProxflowError } from '../core/errors.js';
import { addCatalogueCommands } from './commands/catalogue.js';
import { addCompareCommand } from './commands/compare.js';
import { addSolveCommands } from './commands/solve.js';
import { repeated } from './flags.js';
import type { Invocation } from './invocation.js';
import { loadPlugins } from './plugins.js';
import { EXIT, tell, type Terminal } from './terminal.js';

const EPILOGUE = `
Examples:
  proxflow lasso houses.csv --target price --cv 5 --intercept --standardize
  proxflow lasso A.npy b.npy --lambda 1 --out x.npy --report fit.html
  proxflow tv-denoise noisy.png --lambda 0.1 --out clean.png
  proxflow compare lasso data.libsvm --lambda 1 --algorithms fista,admm
  proxflow lasso --help

Exit codes: 0 converged, 1 error, 2 ended without converging.`;

function programOf(invocation: Invocation): Command {
  const { version } = createRequire(import.meta.url)('proxflow/package.json') as { version: string };
  const { out, err } = invocation.terminal;
  const program = new Command('proxflow')
    .description('Sparse regression, imaging and low-rank problems, solved from files.')
    .version(version)
    .option('--plugin <module>', 'register what a JavaScript file or package exports; repeatable', repeated)
    .configureOutput({ writeOut: out, writeErr: err })
    .configureHelp({ showGlobalOptions: true, subcommandTerm: (command) => command.name() })
    .addHelpText('after', EPILOGUE)
    .exitOverride();
  addSolveCommands(program, invocation);
  addCompareCommand(program, invocation);
  addCatalogueCommands(program, invocation);
  return program;
}

/** Runs the command line `args`, and gives its exit code. */
export async function runProgram(args: readonly string[], terminal: Terminal): Promise<number> {
  try {
    const invocation = { args, terminal, ...(await loadPlugins(args)), exitCode: EXIT.success };
    await programOf(invocation).parseAsync(args, { from: 'user' });
    return invocation.exitCode;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode;
    if (error instanceof ProxflowError) tell(terminal, 'error', error.message);
    // Anything else is a bug, here or in a plugin, and its author needs the stack.
    else terminal.err(`error: ${error instanceof Error ? error.stack : String(error)}\n`);
    return EXIT.error;
  }
}
