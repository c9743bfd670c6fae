import type { IterateEvent } from 'proxflow';
import { element, setText } from './element.js';

const FIGURES: Record<string, (event: IterateEvent) => string> = {
  Iterations: ({ iteration }) => String(iteration),
  Objective: ({ objective }) => objective.toPrecision(6),
  Gap: ({ gap }) => gap?.toExponential(1) ?? 'no bound',
  Time: ({ elapsedMs }) => `${elapsedMs.toFixed(0)} ms`,
  Start: ({ revision }) => (revision === 0 ? 'cold' : 'warm'),
};

export interface Readout {
  readonly element: HTMLElement;
  readonly reset: () => void;
  readonly show: (event: IterateEvent) => void;
  readonly fail: (error: unknown) => void;
}

/** The status and figures of a run, with its warnings and its error. */
export function readout(): Readout {
  const status = element('span', { role: 'status' });
  const warnings = element('p', { className: 'warning', ariaLive: 'polite' });
  const failure = element('p', { className: 'error', role: 'alert' });
  const cells = Object.entries(FIGURES).map(([name, format]) => ({ name, format, cell: element('dd') }));
  const entry = (name: string, cell: HTMLElement) => element('div', {}, element('dt', {}, name), cell);
  const list = element(
    'dl',
    { className: 'figures' },
    entry('Status', element('dd', {}, status)),
    ...cells.map(({ name, cell }) => entry(name, cell)),
  );

  function write(state: string, event?: IterateEvent, error = ''): void {
    setText(status, (status.dataset.status = state));
    for (const { cell, format } of cells) setText(cell, event ? format(event) : '–');
    setText(warnings, event?.warnings.map(({ message }) => message).join('\n') ?? '');
    setText(failure, error);
  }

  return {
    element: element('div', {}, list, warnings, failure),
    reset: () => write('starting'),
    show: (event) => write(event.status, event),
    fail: (error) => write('failed', undefined, String(error)),
  };
}
