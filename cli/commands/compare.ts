import type { Command } from 'commander';
import { addSolverFlags, repeated } from '../flags.js';
import type { Invocation } from '../invocation.js';
import type { RaceFlags } from '../race.js';
import { addProblemCommands } from './problems.js';

const EXAMPLES = `
Examples:
  proxflow compare lasso A.npy b.npy --lambda 1 --algorithms fista,admm
  proxflow compare problem.json --report race.html`;

/** `proxflow compare PROBLEM …` and `proxflow compare FILE`. */
export function addCompareCommand(program: Command, invocation: Invocation): void {
  const compare = program
    .command('compare')
    .description('Race algorithms on one problem, or on a problem file.')
    .addHelpText('after', EXAMPLES);
  addProblemCommands<RaceFlags>(compare, invocation, {
    addFlags(command) {
      command
        .optionsGroup('Solver (limits are for each algorithm; the time limit is 10 s by default):')
        .option(
          '--algorithms <names|json>',
          'names with commas between, or one spec; repeatable (default: all that apply)',
          repeated,
        );
      addSolverFlags(command);
      command
        .optionsGroup('Results:')
        .option('--report <file>', 'write a web page with the table and the convergence plot')
        .option('--json', 'print the rows as JSON');
    },
    perform: async (request) => (await import('../race.js')).race(request, invocation),
    example: () => '--algorithms fista,admm',
  });
}
