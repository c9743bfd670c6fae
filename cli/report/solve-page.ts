import type { DenseArray } from '../../io/data.js';
import { arraysOf, namesOf, realValues, xOf } from '../outputs/answer.js';
import { isPicture } from '../outputs/formats.js';
import { extremesOf, pngOf, rangeOf } from '../outputs/picture.js';
import type { Audience } from '../outputs/reporter.js';
import { coefficientsOf, factsOf, pathTable } from '../outputs/summary.js';
import { numberText } from '../outputs/text.js';
import type { Outcome, Result } from '../solve.js';
import { chart, type Point } from './chart.js';
import { markup, page, section, table, type Markup } from './markup.js';

const MOST = { bars: 100, lines: 200, labels: 16, buckets: 1000 };
const BAR_WIDTH = 320;
/** Narrower pictures are enlarged, and look better unsmoothed. */
const SMALL_PICTURE = 300;

function convergence({ history, last, isPath }: Outcome): Markup {
  const series = (['optimality', 'feasibility'] as const).map((field) => ({
    label: field === 'feasibility' ? 'infeasibility' : last.gap === undefined ? 'residual' : 'gap',
    points: history.map(({ iteration, residuals }): Point => [iteration, residuals[field]]),
  }));
  const scope = isPath ? ' of the last fit' : 'errors' in last ? ', counted through all fits' : '';
  const across = { label: `iteration${scope}`, whole: true };
  return section('Convergence', chart(series, across, { label: 'relative error', log: true }));
}

function coefficients(event: Result, names: readonly string[]): Markup {
  const { shown, rest } = coefficientsOf(event, names, MOST.bars);
  const [low, high] = extremesOf([0, ...shown.map(({ value }) => value)]);
  const pixels = (value: number): string => ((BAR_WIDTH * value) / (high - low)).toFixed(1);
  const rows = shown.map(({ name, value }) => [
    name,
    numberText(value),
    markup`<svg width="${BAR_WIDTH}" height="12"><rect x="${pixels(Math.min(value, 0) - low)}" width="${pixels(Math.abs(value))}" height="12" fill="${value < 0 ? '#d55e00' : '#0072b2'}"/></svg>`,
  ]);
  return section(
    'Coefficients',
    table(rows, ['column', event.complex ? 'magnitude' : 'coefficient', '']),
    markup`<p>${rest}</p>`,
  );
}

/** A long vector is drawn by the extremes of each stretch, so that no spike is lost. */
function signal(event: Result): Markup {
  const values = realValues(xOf(event));
  const stretch = Math.ceil(values.length / MOST.buckets);
  const points: Point[] = [];
  for (let at = 0; at < values.length; at += stretch) {
    for (const value of new Set(extremesOf(values.subarray(at, at + stretch)))) points.push([at + 1, value]);
  }
  const up = { label: event.complex ? 'magnitude' : 'value' };
  return section('Answer', chart([{ label: 'x', points }], { label: 'entry', whole: true }, up));
}

function path(outcome: Outcome, names: readonly string[] | undefined): Markup {
  const rows = outcome.finals.map((event) => realValues(xOf(event)));
  const peaks = rows[0].map((_, at) => rows.reduce((peak, row) => Math.max(peak, Math.abs(row[at])), 0));
  const drawn = [...peaks.keys()].filter((at) => peaks[at] > 0).sort((i, j) => peaks[j] - peaks[i]);
  const [header, ...body] = pathTable(outcome);
  const series = drawn.slice(0, MOST.lines).map((at, rank) => ({
    label: rank < MOST.labels ? (names?.[at] ?? `x${at + 1}`) : undefined,
    points: outcome.finals.map(({ lambda, revision }, row): Point => [
      Number(lambda ?? revision),
      rows[row][at],
    ]),
  }));
  return section(
    'Path',
    chart(series, { label: header[0], log: 'lambda' in outcome.last }, { label: 'coefficient' }),
    drawn.length > MOST.lines &&
      markup`<p>The largest ${MOST.lines} of ${drawn.length} non-zero coefficients.</p>`,
    table(body, header),
  );
}

function crossValidation({ lambda, lambdas, errors, standardErrors }: Result): Markup | false {
  if (![lambdas, errors, standardErrors].every(Array.isArray)) return false;
  const [tried, means, spreads] = [lambdas, errors, standardErrors] as number[][];
  const curve = (sign: number): Point[] => tried.map((value, at) => [value, means[at] + sign * spreads[at]]);
  const chosen = extremesOf(means).map((error): Point => [Number(lambda), error]);
  const series = [
    { points: curve(-1) },
    { points: curve(1) },
    { label: 'mean, with one standard error either side', points: curve(0) },
    { label: 'chosen λ', points: chosen },
  ];
  return section(
    'Cross-validation',
    chart(series, { label: 'lambda', log: true }, { label: 'held-out error' }),
  );
}

/** The middle slice along the first axis, until a picture is left. */
function sliced(name: string, array: DenseArray): [string, DenseArray] {
  if (array.shape.length <= 2 || isPicture(array)) return [name, array];
  const [length, ...shape] = array.shape;
  const [at, size] = [length >> 1, array.data.length / length];
  return sliced(`${name}[${at}]`, { ...array, shape, data: array.data.subarray(at * size, (at + 1) * size) });
}

async function pictures(event: Result, { files, flags }: Audience): Promise<Markup> {
  const inputs = [...files.pictures].map(([name, { array }]) => sliced(`${name} (input)`, array));
  const results = [...arraysOf(event)].filter(([name]) => !/^(multiplier|blocks_)/.test(name));
  const figures = [];
  for (const [name, array] of [...inputs, ...results.map((result) => sliced(...result))]) {
    if (!isPicture(array)) continue;
    const range = flags.range ?? rangeOf(array, files);
    const bytes = Buffer.from(await pngOf(array, range)).toString('base64');
    const [black, white] = range.map((end) => numberText(end, 3));
    figures.push(
      markup`<figure><img class="${array.shape[1] < SMALL_PICTURE && 'small'}" alt="${name}" src="data:image/png;base64,${bytes}"><figcaption>${name}${array.complex && ', magnitude'}: ${black} to ${white}</figcaption></figure>\n`,
    );
  }
  return section('Pictures', markup`<div class="pictures">${figures}</div>`);
}

/** The report of one solve. */
export async function solvePage(
  outcome: Outcome,
  notes: readonly string[],
  audience: Audience,
): Promise<string> {
  const { last } = outcome;
  const names = namesOf(last, audience.files.columnNames);
  const answer = async (): Promise<Markup> => {
    if (outcome.isPath) return path(outcome, names);
    if (names) return coefficients(last, names);
    return last.shape.filter((length) => length > 1).length > 1 ? pictures(last, audience) : signal(last);
  };
  return page(audience.title, notes, [
    table(factsOf(outcome)),
    await answer(),
    crossValidation(last),
    convergence(outcome),
  ]);
}
