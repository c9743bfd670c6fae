// Everything that a solve shows or writes, while it runs and when it has ended.
import type { SolveOptions } from '../../core/contracts/options.js';
import type { OutputFlags } from '../flags.js';
import type { Files } from '../inputs/files.js';
import type { Outcome, Result } from '../solve.js';
import { tell, type Terminal } from '../terminal.js';
import { writeAtomically } from './destination.js';
import { checkShape } from './formats.js';
import { progressOn, PROGRESS_MS } from './progress.js';
import { summaryOf, withoutVectors } from './summary.js';

export interface Audience {
  readonly title: string;
  readonly flags: OutputFlags;
  readonly files: Files;
  readonly options: SolveOptions;
  readonly terminal: Terminal;
}

export interface Reporter {
  /** The fewest events that will do, since each costs a copy of x. */
  readonly emit: SolveOptions['emit'];
  readonly watchers: readonly ((event: Result) => void)[];
  /** Clears the progress bar. */
  readonly close: () => void;
  readonly finish: (outcome: Outcome) => Promise<void>;
}

/** Without a bar, events still check an output's shape early, and let Ctrl-C choose the best. */
const QUIET_MS = 2000;

const CURES: Readonly<Record<string, string>> = {
  'max-iterations': 'Raise --max-iterations or --tolerance, or try another --algorithm.',
  'time-limit': 'Raise --time-limit or --tolerance, or try another --algorithm.',
  stalled: 'Raise --tolerance, or try another --algorithm.',
  infeasible: 'No point meets the constraints.',
  stopped: 'The results are those reached so far.',
};

function warningsOf({ finals, last, status }: Outcome): string[] {
  const warnings = new Set(finals.flatMap((event) => event.warnings.map(({ message }) => message)));
  if (status !== 'converged')
    warnings.add(`The run ended without converging (${status}). ${CURES[status] ?? ''}`);
  if ('fold' in last) warnings.add('No λ was chosen yet: this is the fit of one fold.');
  return [...warnings];
}

const jsonLine = (event: Result): string => `${JSON.stringify(withoutVectors(event))}\n`;

export async function reporterOf(audience: Audience): Promise<Reporter> {
  const { flags, files, options, terminal } = audience;
  const { out = [], report, events, json, every = 1 } = flags;
  // Lines of events would tear the bar.
  const progress = events ? undefined : await progressOn(terminal, options, files);
  const everyMs = progress ? PROGRESS_MS : QUIET_MS;
  return {
    emit: events || report !== undefined ? { every } : { everyMs },
    watchers: [
      (event) => out.forEach((path) => checkShape(path, event)),
      (event) => (events ? terminal.out(jsonLine(event)) : progress?.update(event)),
    ],
    close: () => progress?.close(),
    async finish(outcome) {
      const warnings = warningsOf(outcome);
      for (const warning of warnings) tell(terminal, 'warning', warning);
      for (const path of out)
        writeAtomically(path, await (await import('./encode.js')).encode(path, outcome, audience));
      if (report !== undefined) {
        const { solvePage } = await import('../report/solve-page.js');
        writeAtomically(report, await solvePage(outcome, [...warnings, ...files.notes], audience));
      }
      if (!events) terminal.out(json ? jsonLine(outcome.last) : summaryOf(outcome, files.columnNames));
    },
  };
}
