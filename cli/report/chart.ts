// Line charts as inline SVG, so that a report needs no script.
import { extremesOf } from '../outputs/picture.js';
import { numberText } from '../outputs/text.js';
import { markup, type Markup } from './markup.js';

export type Point = readonly [x: number, y: number];

export interface Series {
  /** Without one, the line is grey and stays out of the legend. */
  readonly label?: string;
  readonly points: readonly Point[];
}

export interface Axis {
  readonly label: string;
  readonly log?: boolean;
  /** Ticks fall on whole numbers. */
  readonly whole?: boolean;
}

const [WIDTH, HEIGHT] = [800, 340];
const FRAME = { left: 84, right: WIDTH - 28, top: 12, bottom: HEIGHT - 46 };
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#8c564b', '#7f3fbf'];
const DASHES = ['none', '7 4', '2 3', '9 3 2 3'];
const TICKS = 6;
/** Lines of so few points get a dot on each, or a single point would not show. */
const MOST_DOTS = 30;

interface Scale {
  readonly place: (value: number) => number;
  readonly ticks: readonly number[];
}

function scaleOf(values: readonly number[], { log, whole }: Axis, from: number, to: number): Scale {
  const [least, most] = extremesOf(log ? values.map(Math.log10) : values);
  const rough = (most - least || Math.abs(most) || 1) / TICKS;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = Math.max(
    log || whole ? 1 : 0,
    power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10),
  );
  const first = Math.floor(least / step);
  const steps = Math.max(1, Math.ceil(most / step) - first);
  return {
    place: (value) =>
      Number((from + ((to - from) * ((log ? Math.log10(value) : value) / step - first)) / steps).toFixed(1)),
    ticks: Array.from({ length: steps + 1 }, (_, at) =>
      log ? 10 ** ((first + at) * step) : (first + at) * step,
    ),
  };
}

function strokeOf(index: number): Markup {
  if (index < 0) return markup`stroke="#8888"`;
  const dashes = DASHES[Math.floor(index / COLOURS.length) % DASHES.length];
  return markup`stroke="${COLOURS[index % COLOURS.length]}" stroke-width="2" stroke-dasharray="${dashes}"`;
}

/** Points that an axis cannot show, such as 0 on a logarithmic one, are left out. */
export function chart(all: readonly Series[], across: Axis, up: Axis): Markup {
  const shows = (value: number, { log }: Axis): boolean => Number.isFinite(value) && (!log || value > 0);
  const series = all
    .map(({ label, points }) => ({
      label,
      points: points.filter(([x, y]) => shows(x, across) && shows(y, up)),
    }))
    .filter(({ points }) => points.length > 0);
  if (series.length === 0) return markup`<p>There is no ${up.label} other than 0 to plot.</p>`;
  const { left, right, top, bottom } = FRAME;
  const x = scaleOf(
    series.flatMap(({ points }) => points.map((point) => point[0])),
    across,
    left,
    right,
  );
  const y = scaleOf(
    series.flatMap(({ points }) => points.map((point) => point[1])),
    up,
    bottom,
    top,
  );
  const labelled = series.filter(({ label }) => label !== undefined);

  const grid = [
    x.ticks.map(
      (tick) =>
        markup`<path class="grid" d="M${x.place(tick)} ${top}V${bottom}"/><text x="${x.place(tick)}" y="${bottom + 18}" text-anchor="middle">${numberText(tick)}</text>`,
    ),
    y.ticks.map(
      (tick) =>
        markup`<path class="grid" d="M${left} ${y.place(tick)}H${right}"/><text x="${left - 8}" y="${y.place(tick) + 4}" text-anchor="end">${numberText(tick)}</text>`,
    ),
  ];
  // The first series is drawn last, and so lies on top.
  const lines = series.toReversed().map((line) => {
    const placed = line.points.map((point) => [x.place(point[0]), y.place(point[1])]);
    const dots =
      placed.length <= MOST_DOTS &&
      line.label !== undefined &&
      placed.map(([cx, cy]) => markup`<circle cx="${cx}" cy="${cy}" r="1.5"/>`);
    return markup`<g fill="none" ${strokeOf(labelled.indexOf(line))}><polyline points="${placed.join(' ')}"/>${dots}</g>\n`;
  });
  const legend = labelled.map(
    ({ label }, index) =>
      markup`<span><svg width="24" height="4"><path d="M0 2H24" ${strokeOf(index)}/></svg>${label}</span>`,
  );
  return markup`<svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="${up.label} against ${across.label}">${grid}
${lines}<text x="${(left + right) / 2}" y="${HEIGHT - 6}" text-anchor="middle">${across.label}</text>
<text transform="translate(14 ${(top + bottom) / 2}) rotate(-90)" text-anchor="middle">${up.label}</text></svg>
<p class="legend">${legend}</p>`;
}
