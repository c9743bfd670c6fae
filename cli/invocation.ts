import type { Container } from 'inversify';
import type { Terminal } from './terminal.js';

/** What every command of one command line shares. */
export interface Invocation {
  readonly args: readonly string[];
  readonly terminal: Terminal;
  /** The built-ins and the user's plugins. */
  readonly container: Container;
  readonly pluginPaths: readonly string[];
  exitCode: number;
}
