import type { History } from '../outputs/history.js';
import { chart, type Point } from './chart.js';
import { page, section, table } from './markup.js';

/** The report of `proxflow compare`. */
export function racePage(
  title: string,
  [header, ...rows]: readonly (readonly string[])[],
  laps: readonly { label: string; history: History }[],
  notes: readonly string[],
): string {
  const charts = (['elapsedMs', 'iteration'] as const).map((field) => {
    const series = laps.map(({ label, history }) => ({
      label,
      points: history.samples.map((sample): Point => [
        sample[field],
        Math.max(sample.optimality, sample.feasibility),
      ]),
    }));
    const across = { label: field === 'iteration' ? field : 'time (ms)', log: true };
    return chart(series, across, { label: 'relative gap or residual', log: true });
  });
  return page(title, notes, [table(rows, header), section('Convergence', charts)]);
}
