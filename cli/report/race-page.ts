import type { HistoryPoint } from '../../problems/streams/history.js';
import { chart, type Point } from './chart.js';
import { page, section, table } from './markup.js';

/** The leaders; the rest are drawn in grey. */
const MOST_LABELS = 8;

/** The report of `proxflow compare`. */
export function racePage(
  title: string,
  [header, ...rows]: readonly (readonly string[])[],
  laps: readonly { label: string; history: readonly HistoryPoint[] }[],
  notes: readonly string[],
): string {
  const charts = (['elapsedMs', 'iteration'] as const).map((field) => {
    const series = laps.map(({ label, history }, rank) => ({
      label: rank < MOST_LABELS ? label : undefined,
      points: history.map((sample): Point => [
        sample[field],
        Math.max(sample.residuals.optimality, sample.residuals.feasibility),
      ]),
    }));
    const across = { label: field === 'iteration' ? field : 'time (ms)', log: true };
    return chart(series, across, { label: 'relative gap or residual', log: true });
  });
  return page(title, notes, [section('Convergence', charts), section('Results', table(rows, header))]);
}
