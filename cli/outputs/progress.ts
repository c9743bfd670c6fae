import type { SolveOptions } from '../../core/contracts/options.js';
import { printable } from '../../io/messages.js';
import type { Files } from '../inputs/files.js';
import type { Result } from '../solve.js';
import type { Terminal } from '../terminal.js';
import { durationText, numberText } from './text.js';

export const PROGRESS_MS = 100;

type Limits = Pick<SolveOptions, 'maxIterations' | 'timeLimitMs'> & { readonly tolerance: number };
type Reading = Pick<Result, 'iteration' | 'elapsedMs' | 'residuals'>;

/** Guesses the time left from how fast the residual fell in the latter part of the run, and from the limits. */
export class Forecast {
  /** Two earlier readings. The older lies between a quarter and a half of the way into the run. */
  #marks: { ms: number; iteration: number; best: number }[] = [];
  #best = Infinity;

  constructor(private readonly limits: Limits) {}

  msLeft({ iteration, elapsedMs: ms, residuals }: Reading): number | undefined {
    const { tolerance, maxIterations = 100_000, timeLimitMs = Infinity } = this.limits;
    const best = (this.#best = Math.min(this.#best, Math.max(residuals.optimality, residuals.feasibility)));
    if (ms >= 2 * (this.#marks.at(-1)?.ms ?? 0))
      this.#marks = [...this.#marks.slice(-1), { ms, iteration, best }];
    const [mark] = this.#marks;
    const span = ms - mark.ms;
    if (span <= 0) return undefined;
    const guesses = [
      (span * Math.log(best / tolerance)) / Math.log(mark.best / best),
      (span * (maxIterations - iteration)) / (iteration - mark.iteration),
      timeLimitMs - ms,
    ];
    // A guess is negative once a round has reached the tolerance and another has begun.
    const left = Math.min(...guesses.filter((guess, at) => guess > 0 || (at > 0 && guess === 0)));
    return Number.isFinite(left) ? left : undefined;
  }
}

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
  let forecast: Forecast | undefined;
  return {
    update(event) {
      const { iteration, gap, residuals, elapsedMs, revision, status } = event;
      // Events do not say which default tolerance their problem has.
      const tolerance =
        options.tolerance ?? (event.shape.length > 1 || files.pictures.size > 0 ? 1e-4 : 1e-6);
      forecast ??= new Forecast({ ...options, tolerance });
      const left = status === 'running' ? forecast.msLeft(event) : 0;
      if (status !== 'running') forecast = undefined;
      const parts = [
        revision > 0 && `step ${revision + 1}`,
        typeof event.fold === 'number' && `fold ${event.fold + 1}`,
        `iteration ${iteration}`,
        gap === undefined ? `residual ${numberText(residuals.optimality, 2)}` : `gap ${numberText(gap, 2)}`,
        left !== undefined && `about ${durationText(Math.ceil(left / 1000) * 1000)} left`,
      ];
      const done = left === undefined ? 0 : elapsedMs / (elapsedMs + left);
      bar.update(done, { text: prefix + parts.filter(Boolean).join(' | ') });
    },
    close: () => bar.stop(),
  };
}
