import { printable } from '../io/messages.js';

/** All that a command knows of its process, so that tests, and ranks that must not report, can stand in for it. */
export interface Terminal {
  readonly stdin: () => AsyncIterable<Uint8Array>;
  /** Results. */
  readonly out: (text: string) => void;
  /** Notes, warnings and errors. */
  readonly err: (text: string) => void;
  /** Where to draw the progress bar; absent unless standard error is a terminal. */
  readonly screen?: NodeJS.WriteStream;
  /** Calls `stop` when the user wants the run to end. Returns what undoes this. */
  readonly onInterrupt: (stop: () => void) => () => void;
}

export const EXIT = { success: 0, error: 1, unconverged: 2, killed: 130 } as const;

/** npm and npx pass on a Ctrl-C that the terminal has sent already, so one key press can arrive twice. */
const ECHO_MS = 500;
const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

export function processTerminal(): Terminal {
  const { stdout, stderr } = process;
  // A reader such as `head` may leave early. The files that were asked for are still written.
  for (const stream of [stdout, stderr]) {
    stream.on('error', (error: NodeJS.ErrnoException) => {
      if (error.code !== 'EPIPE') throw error;
    });
  }
  return {
    stdin: () => process.stdin,
    out: (text) => stdout.write(text),
    err: (text) => stderr.write(text),
    screen: stderr.isTTY && process.env.TERM !== 'dumb' ? stderr : undefined,
    onInterrupt(stop) {
      let firstMs: number | undefined;
      const handle = (): void => {
        firstMs ??= performance.now();
        if (performance.now() - firstMs > ECHO_MS) process.exit(EXIT.killed);
        stop();
      };
      for (const signal of SIGNALS) process.on(signal, handle);
      return () => SIGNALS.forEach((signal) => process.off(signal, handle));
    },
  };
}

/** One labelled line on standard error. Names from files cannot move the cursor or start a line of their own. */
export function tell(terminal: Terminal, label: 'note' | 'warning' | 'error', message: string): void {
  terminal.err(`${label}: ${printable(message)}\n`);
}
