import { Subject } from 'rxjs';
import type { SolveOptions } from '../../core/contracts/options.js';
import { printable } from '../../io/messages.js';
import { withProgress } from '../../problems/streams/progress.js';
import type { Files } from '../inputs/files.js';
import type { Result } from '../solve.js';
import type { Terminal } from '../terminal.js';
import { durationText, numberText } from './text.js';

export const PROGRESS_MS = 100;

export interface Progress {
  readonly update: (event: Result) => void;
  readonly close: () => void;
}

/** A progress bar, if there is a terminal to draw it on. */
export async function progressOn(
  { screen }: Terminal,
  options: SolveOptions,
  files: Pick<Files, 'pictures'>,
  label = '',
): Promise<Progress | undefined> {
  if (!screen) return undefined;
  const { SingleBar, Presets } = (await import('cli-progress')).default;
  const bar = new SingleBar(
    // With `linewrap` the library cuts long lines, and leaves the terminal's own mode alone.
    {
      stream: screen,
      format: '{bar} {text}',
      barsize: 16,
      clearOnComplete: true,
      linewrap: true,
      gracefulExit: false,
    },
    Presets.shades_classic,
  );
  const prefix = label && `${printable(label)} | `;
  bar.start(1, 0, { text: `${prefix}starting` });
  const events = new Subject<Result>();
  // Events do not say which default tolerance their problem has.
  const { tolerance = files.pictures.size > 0 ? 1e-4 : undefined, maxIterations, timeLimitMs } = options;
  events.pipe(withProgress({ tolerance, maxIterations, timeLimitMs })).subscribe((event) => {
    const { iteration, gap, residuals, revision, fold, progress, remainingMs } = event;
    // One fold's progress says nothing of the whole.
    const inFold = typeof fold === 'number';
    const parts = [
      revision > 0 && `step ${revision + 1}`,
      inFold && `fold ${fold + 1}`,
      `iteration ${iteration}`,
      gap === undefined ? `residual ${numberText(residuals.optimality, 2)}` : `gap ${numberText(gap, 2)}`,
      !inFold && remainingMs && `about ${durationText(Math.ceil(remainingMs / 1000) * 1000)} left`,
    ];
    bar.update(inFold ? 0 : progress, { text: prefix + parts.filter(Boolean).join(' | ') });
  });
  return { update: (event) => events.next(event), close: () => bar.stop() };
}
