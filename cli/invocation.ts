import type { Container } from 'inversify';
import type { World } from '../hosts/mpi/index.js';
import type { Terminal } from './terminal.js';

/** What every command of one command line shares. */
export interface Invocation {
  readonly args: readonly string[];
  readonly terminal: Terminal;
  /** The built-ins and the user's plugins. */
  readonly container: Container;
  readonly pluginPaths: readonly string[];
  /** Set by --mpi. */
  readonly world?: World;
  exitCode: number;
}
