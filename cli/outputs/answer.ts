// The arrays and numbers that an outcome holds.
import { isList } from '../../core/arrays.js';
import type { DenseArray } from '../../io/data.js';
import type { Outcome, Result } from '../solve.js';

/** What every event has; the other fields are the problem's own. */
const COMMON = new Set(
  'iteration revision status x shape complex channels objective gap residuals counts elapsedMs backend warnings blocks multiplier'.split(
    ' ',
  ),
);

export function ownFields(event: Result): [string, unknown][] {
  return Object.entries(event).filter(([name]) => !COMMON.has(name));
}

export function xOf({ x, shape, complex, channels }: Result): DenseArray {
  return { data: x, shape, complex, channels };
}

/** The absolute values of complex entries; real ones stay as they are. */
export function realValues({ data, complex }: DenseArray): Float64Array {
  if (!complex) return data;
  return Float64Array.from({ length: data.length / 2 }, (_, i) => Math.hypot(data[2 * i], data[2 * i + 1]));
}

/** The names of x's entries, if they are a table's columns. */
export function namesOf({ shape }: Result, columnNames?: readonly string[]): readonly string[] | undefined {
  return shape.length === 1 && shape[0] === columnNames?.length ? columnNames : undefined;
}

function asArrays(name: string, value: unknown, event: Result): [string, DenseArray][] {
  if (isList(value) && typeof value[0] === 'number') {
    const data = value instanceof Float64Array ? value : Float64Array.from(value as ArrayLike<number>);
    const likeX = ArrayBuffer.isView(value) && data.length === event.x.length;
    return [[name, likeX ? { ...xOf(event), data } : { data, shape: [data.length] }]];
  }
  if (Array.isArray(value)) return value.flatMap((inner, at) => asArrays(`${name}_${at}`, inner, event));
  const { data, shape } = Object(value) as Partial<DenseArray>;
  return isList(data) && shape ? [[name, value as DenseArray]] : [];
}

/** Each array of an event. One as long as x gets its shape; a list of arrays becomes `name_0`, `name_1`, … */
export function arraysOf(event: Result): Map<string, DenseArray> {
  const fields = [
    ['x', event.x],
    ...ownFields(event),
    ['blocks', event.blocks],
    ['multiplier', event.multiplier],
  ];
  return new Map(fields.flatMap(([name, value]) => asArrays(name as string, value, event)));
}

function stacked(rows: readonly (DenseArray | number)[]): DenseArray {
  const [first] = rows;
  if (typeof first === 'number') return { data: Float64Array.from(rows as number[]), shape: [rows.length] };
  const data = new Float64Array(rows.length * first.data.length);
  rows.forEach((row, at) => data.set((row as DenseArray).data, at * first.data.length));
  return { ...first, data, shape: [rows.length, ...first.shape] };
}

function valuesOf(event: Result): Map<string, DenseArray | number> {
  const numbers = [...ownFields(event), ['objective', event.objective], ['gap', event.gap]];
  const finite = numbers.filter((field): field is [string, number] => Number.isFinite(field[1]));
  return new Map<string, DenseArray | number>([...arraysOf(event), ...finite]);
}

/** The arrays and numbers to save, by name. Those of a path gain a first axis, with an entry for each λ. */
export function answerOf(outcome: Outcome): Record<string, DenseArray | number> & { x: DenseArray } {
  const rows = outcome.finals.map(valuesOf);
  const entries = outcome.isPath
    ? [...rows[0].keys()]
        .filter((name) => rows.every((row) => row.has(name)))
        .map((name) => [name, stacked(rows.map((row) => row.get(name)!))])
    : rows[0];
  return Object.fromEntries(entries) as ReturnType<typeof answerOf>;
}
