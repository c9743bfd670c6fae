// What the command line adds for regressions.
import type { Job } from '../core/contracts/options.js';
import type { Definition, SpecObject } from '../core/contracts/plugin.js';
import { InputError } from '../core/errors.js';
import { builtIn } from '../core/spec.js';
import type { DenseArray } from '../io/data.js';
import { quote } from '../io/messages.js';

const LOSSES = new Map([
  ['lasso', 'least-squares'],
  ['elastic-net', 'least-squares'],
  ['sparse-logistic', 'logistic'],
]);

export function canCrossValidate(definition: Definition): boolean {
  return 'builtIn' in definition && LOSSES.has(definition.name);
}

/** The same regression with its λ chosen by cross-validation. */
export function crossValidated({ use, ...data }: SpecObject, folds: number): SpecObject {
  if ('lambda' in data) throw new InputError('--cv chooses λ, so leave out --lambda.');
  return builtIn('cross-validate', { ...data, loss: LOSSES.get(use), folds });
}

interface Spread {
  readonly mean: number;
  readonly deviation: number;
}

function spreadsOf({ data, shape: [rows, columns = 1], order }: DenseArray): Spread[] {
  const [down, across] = order === 'F' ? [1, rows] : [columns, 1];
  // Sums of differences from the first row, so that a constant column has exactly no deviation.
  const [sums, squares] = [new Float64Array(columns), new Float64Array(columns)];
  for (let row = 1; row < rows; row++) {
    for (let j = 0; j < columns; j++) {
      const difference = data[row * down + j * across] - data[j * across];
      sums[j] += difference;
      squares[j] += difference * difference;
    }
  }
  return Array.from(sums, (sum, j) => ({
    mean: data[j * across] + sum / rows,
    deviation: Math.sqrt(Math.max(0, squares[j] / rows - (sum / rows) ** 2)),
  }));
}

function realArray(value: unknown): DenseArray | undefined {
  if (value instanceof Float64Array) return { data: value, shape: [value.length] };
  const { data, complex, format } = Object(value) as Record<string, unknown>;
  return data instanceof Float64Array && !complex && !format ? (value as DenseArray) : undefined;
}

/** Advice when the response or a column lies far from 0 and nothing in the model can absorb that. */
export function interceptAdvice(problem: Job['problem'], names: readonly string[] = []): string | undefined {
  const { use, loss = LOSSES.get(use), intercept, ...data } = problem as SpecObject;
  const [A, b] = [realArray(data.A), realArray(data.b)];
  if (intercept !== undefined || !b) return undefined;
  const columns = A ? spreadsOf(A) : [];
  if (columns.some(({ mean, deviation }) => mean !== 0 && deviation === 0)) return undefined;
  // Farther than the spread, and than chance puts the mean of a few centred rows.
  const isFar = ({ mean, deviation }: Spread): boolean =>
    Math.abs(mean) > deviation * Math.max(1, 5 / Math.sqrt(b.shape[0]));
  const far = columns.findIndex(isFar);
  const subject =
    loss !== 'logistic' && isFar(spreadsOf(b)[0])
      ? 'The response'
      : far >= 0 && `The column ${names[far] === undefined ? far + 1 : quote(names[far])}`;
  if (!subject) return undefined;
  return `${subject} is not centred, so the model probably wants an intercept: add --intercept, or --no-intercept if not.`;
}
