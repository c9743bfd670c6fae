import type { HistoryPoint, IterateEvent } from 'proxflow';
import uPlot from 'uplot';
import 'uplot/dist/uPlot.min.css';
import { element, setText } from './element.js';

/** The latest event of one algorithm, after `convergenceHistory`. */
export type Lane = IterateEvent & { readonly history: readonly HistoryPoint[] };

export interface ConvergencePlot {
  readonly element: HTMLElement;
  /** Starts again with a line for each name. The first stands out. */
  reset(names: readonly string[]): void;
  show(lanes: readonly (Lane | undefined)[]): void;
}

/** A canvas cannot use CSS variables, so they are looked up at each draw. */
const colour = (variable: string) => (): string => getComputedStyle(document.body).getPropertyValue(variable);

const axis = (): uPlot.Axis => ({
  stroke: colour('--muted'),
  font: `12px ${getComputedStyle(document.body).fontFamily}`,
  grid: { stroke: colour('--line'), width: 1 },
  ticks: { show: false },
});

/** The larger of the two residuals against the iteration, on a log scale that ends just below `tolerance`. */
export function convergencePlot(tolerance: number): ConvergencePlot {
  const floor = tolerance / 10;
  const powers = Array.from({ length: Math.round(-Math.log10(floor)) + 1 }, (_, i) => 10 ** -i).reverse();
  const frame = element('div', { className: 'plot', role: 'img', ariaLabel: 'Convergence on a log scale' });
  const legend = element('ul', { className: 'legend', ariaLabel: 'Algorithms' });
  const caption = element('figcaption', {}, 'Relative gap or residual, by iteration');
  let outcomes: HTMLElement[] = [];
  let chart: uPlot | undefined;

  const size = () => ({ width: frame.clientWidth, height: frame.clientHeight });
  new ResizeObserver(() => frame.clientWidth > 0 && chart?.setSize(size())).observe(frame);
  matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => chart?.redraw(false));

  const columnsOf = (history: readonly HistoryPoint[] = []): uPlot.AlignedData => [
    history.map(({ iteration }) => iteration),
    history.map(({ residuals }) => {
      const worst = Math.max(residuals.optimality, residuals.feasibility, floor);
      return Number.isFinite(worst) ? worst : null;
    }),
  ];

  return {
    element: element('figure', { className: 'race' }, caption, frame, legend),
    reset(names) {
      outcomes = names.map(() => element('span', { className: 'outcome' }));
      const keys = names.map((name, i) => element('li', {}, `${name} `, outcomes[i]));
      keys.forEach((key, i) => key.style.setProperty('--lane', `var(--lane-${i})`));
      legend.replaceChildren(...keys);
      const lines = names.map((_, i) => ({
        stroke: colour(`--lane-${i}`),
        width: i === 0 ? 2.5 : 1.5,
        spanGaps: true,
        points: { show: (plot: uPlot) => plot.data[0].length < 4 },
      }));
      const options: uPlot.Options = {
        ...size(),
        legend: { show: false },
        cursor: { show: false },
        scales: {
          x: { time: false, range: (_plot, _least, most) => [0, Math.max(most, 10)] },
          y: { distr: 3, range: [floor, 2] },
        },
        axes: [
          { ...axis(), size: 28, incrs: [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000] },
          {
            ...axis(),
            size: 42,
            splits: powers,
            filter: (_, splits) => splits,
            values: (_, splits) => splits.map((power) => (power === 1 ? '1' : power.toExponential(0))),
          },
        ],
        series: [{}, ...lines],
      };
      chart?.destroy();
      chart = new uPlot(options, [[], ...names.map(() => [])], frame);
    },
    show(lanes) {
      chart?.setData(uPlot.join(lanes.map((lane) => columnsOf(lane?.history))));
      lanes.forEach((lane, i) => setText(outcomes[i], lane ? `${lane.status} at ${lane.iteration}` : ''));
    },
  };
}
