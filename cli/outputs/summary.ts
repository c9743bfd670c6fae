import { isList } from '../../core/arrays.js';
import { count } from '../../io/messages.js';
import type { Outcome, Result } from '../solve.js';
import { namesOf, ownFields, realValues, xOf } from './answer.js';
import { columns, durationText, numberText } from './text.js';

const MOST_COEFFICIENTS = 25;
const MOST_VALUES = 12;

export function nonzerosOf(event: Result): number {
  const values = realValues(xOf(event));
  let nonzeros = 0;
  for (let i = 0; i < values.length; i++) if (values[i] !== 0) nonzeros++;
  return nonzeros;
}

function isVector(value: unknown): boolean {
  if (Array.isArray(value)) return value.some(isVector);
  return ArrayBuffer.isView(value) || isList((Object(value) as { data?: unknown }).data);
}

/** An event as small plain data, with the number of non-zeros in x. */
export function withoutVectors(event: Result): object {
  const fields = Object.entries(event).filter(([, value]) => !isVector(value));
  return { ...Object.fromEntries(fields), nonzeros: nonzerosOf(event) };
}

/** The row for one of a problem's own fields, if it is of a kind that can be shown. */
function factOf(name: string, value: unknown): string[][] {
  if (typeof value === 'number') return [[name, numberText(value, 8)]];
  if (typeof value === 'string' || typeof value === 'boolean') return [[name, String(value)]];
  if (!(value instanceof Float64Array)) return [];
  if (value.length > MOST_VALUES) return [[name, `${value.length} values (--out x.npz writes them)`]];
  return [[name, Array.from(value, (entry) => numberText(entry)).join(', ') || 'none']];
}

/** Rows of a name and a value. */
export function factsOf(outcome: Outcome): string[][] {
  const { last, finals, status } = outcome;
  const total = (field: 'iteration' | 'elapsedMs'): number =>
    finals.reduce((sum, event) => sum + event[field], 0);
  const effort = [
    ['iterations', String(total('iteration'))],
    ['time', durationText(total('elapsedMs'))],
    ['backend', last.backend],
  ];
  if (outcome.isPath) return [['status', status], ...effort];
  const { objective, gap, residuals, x, complex } = last;
  const relative = numberText(residuals.optimality, 2);
  const own = ownFields(last).flatMap(([name, value]) => factOf(name, value));
  return [
    ['status', status],
    ['objective', numberText(objective, 8)],
    [
      'gap',
      gap === undefined
        ? `none (relative residual ${relative})`
        : `${numberText(gap, 2)} (relative ${relative})`,
    ],
    ...(residuals.feasibility > 0 ? [['infeasibility', numberText(residuals.feasibility, 2)]] : []),
    ['non-zeros', `${nonzerosOf(last)} of ${x.length / (complex ? 2 : 1)}`],
    ...own,
    ...effort,
  ];
}

/** A header, and a row for each λ. */
export function pathTable({ finals }: Outcome): string[][] {
  const rows = finals.map((event) => [
    numberText(typeof event.lambda === 'number' ? event.lambda : event.revision),
    event.status,
    numberText(event.objective, 8),
    numberText(event.gap, 2),
    String(nonzerosOf(event)),
  ]);
  return [
    ['lambda' in finals[0] ? 'lambda' : 'revision', 'status', 'objective', 'gap', 'non-zeros'],
    ...rows,
  ];
}

export interface Coefficient {
  readonly name: string;
  readonly value: number;
}

/** The `most` largest non-zero entries in their own order, and a sentence on the others. */
export function coefficientsOf(
  event: Result,
  names: readonly string[] | undefined,
  most: number,
): { shown: Coefficient[]; rest: string } {
  const values = realValues(xOf(event));
  const nonzero = [...values.keys()].filter((at) => values[at] !== 0);
  const largest = nonzero.toSorted((i, j) => Math.abs(values[j]) - Math.abs(values[i])).slice(0, most);
  const [smaller, zeros] = [nonzero.length - largest.length, values.length - nonzero.length];
  const hidden = [
    smaller > 0 && `${count(smaller, 'smaller value')} (--out writes all)`,
    zeros > 0 && count(zeros, 'zero'),
  ].filter(Boolean);
  return {
    shown: largest
      .sort((i, j) => i - j)
      .map((at) => ({ name: names?.[at] ?? `column ${at + 1}`, value: values[at] })),
    rest: hidden.length > 0 ? `Not shown: ${hidden.join(' and ')}.` : '',
  };
}

export function summaryOf(outcome: Outcome, columnNames?: readonly string[]): string {
  const facts = columns(factsOf(outcome));
  if (outcome.isPath) return `${columns(pathTable(outcome))}\n${facts}`;
  const names = namesOf(outcome.last, columnNames);
  if (!names) return facts;
  const { shown, rest } = coefficientsOf(outcome.last, names, MOST_COEFFICIENTS);
  const rows = shown.map(({ name, value }) => [name, `${value < 0 ? '' : ' '}${numberText(value)}`]);
  const table =
    rows.length > 0
      ? columns([['column', outcome.last.complex ? ' magnitude' : ' coefficient'], ...rows])
      : '';
  return `${facts}\n${table}${rest && `${rest}\n`}`;
}
