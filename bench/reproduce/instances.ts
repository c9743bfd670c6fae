// Seeded problem instances and measurements, shared by the experiments and the tests.
import { Matrix, QrDecomposition } from 'ml-matrix';
import { first, firstValueFrom, type Observable } from 'rxjs';
import { withContext } from '../../core/context/with-context.js';
import type { Numbers, Space } from '../../core/contracts/arrays.js';
import type { IterateEvent } from '../../core/contracts/events.js';
import type { OperatorInput } from '../../core/contracts/operator.js';
import type { SpecObject } from '../../core/contracts/plugin.js';
import type { Random } from '../../core/contracts/services.js';
import { solverContainer } from '../../problems/container.js';

export { seededRandom } from '../../core/random.js';

/** Row-major. */
export interface DenseMatrix {
  readonly data: Float64Array;
  readonly shape: readonly [rows: number, columns: number];
}

/** Runs until `maxIterations`, or until the subscriber leaves. */
export const NEVER_STOP = { use: 'any', rules: [] } as const;

export function gaussianVector(random: Random, length: number, deviation = 1): Float64Array {
  return Float64Array.from({ length }, () => deviation * random.normal());
}

export function gaussianMatrix(random: Random, rows: number, columns: number, deviation = 1): DenseMatrix {
  return { data: gaussianVector(random, rows * columns, deviation), shape: [rows, columns] };
}

export const asMatrix = ({ data, shape }: DenseMatrix): Matrix =>
  Matrix.from1DArray(shape[0], shape[1], data);
export const asDense = (matrix: Matrix): DenseMatrix => ({
  data: Float64Array.from(matrix.to1DArray()),
  shape: [matrix.rows, matrix.columns],
});

/** A random A with AAᵀ = I. */
export function orthonormalRows(random: Random, rows: number, columns: number): DenseMatrix {
  const { orthogonalMatrix } = new QrDecomposition(asMatrix(gaussianMatrix(random, columns, rows)));
  return asDense(orthogonalMatrix.transpose());
}

/** `count` different indices below `length`, in increasing order. */
export function randomSubset(random: Random, length: number, count: number): Int32Array {
  const indices = Int32Array.from({ length }, (_, i) => i);
  for (let i = 0; i < count; i++) {
    const j = i + random.integer(length - i);
    [indices[i], indices[j]] = [indices[j], indices[i]];
  }
  return indices.slice(0, count).sort();
}

export function randomSign(random: Random): number {
  return random.uniform() < 0.5 ? -1 : 1;
}

/** `count` non-zeros at random places, standard normal unless `draw` gives them. */
export function sparseSignal(
  random: Random,
  length: number,
  count: number,
  draw: (random: Random) => number = () => random.normal(),
): Float64Array {
  const signal = new Float64Array(length);
  for (const index of randomSubset(random, length, count)) signal[index] = draw(random);
  return signal;
}

/** Random rows of a unitary transform, as an operator spec. The input of `'fft'` is complex. */
export function partialTransform(
  random: Random,
  transform: 'dct' | 'fft' | 'hadamard',
  rows: number,
  columns: number,
): SpecObject {
  const operators = [{ use: 'select', indices: randomSubset(random, columns, rows) }, transform];
  return { use: 'compose', operators, shape: [columns], complex: transform === 'fft' };
}

export function partialDct(random: Random, rows: number, columns: number): SpecObject {
  return partialTransform(random, 'dct', rows, columns);
}

/** M = L + S: L is a product of standard normal factors, and S has `outliers` entries, ±1 unless `draw` gives them. */
export function lowRankPlusSparse(
  random: Random,
  { rows, columns = rows, rank, outliers, draw = randomSign }: LowRankOptions,
): { M: DenseMatrix; lowRank: Float64Array; sparse: Float64Array } {
  const left = asMatrix(gaussianMatrix(random, rows, rank));
  const { data: lowRank, shape } = asDense(left.mmul(asMatrix(gaussianMatrix(random, rank, columns))));
  const sparse = sparseSignal(random, rows * columns, outliers, draw);
  return { M: { data: lowRank.map((value, i) => value + sparse[i]), shape }, lowRank, sparse };
}

interface LowRankOptions {
  readonly rows: number;
  readonly columns?: number;
  readonly rank: number;
  readonly outliers: number;
  readonly draw?: (random: Random) => number;
}

/** Ax for a matrix or an operator spec. `domain` is for an operator that has no size of its own. */
export function applied(A: OperatorInput, x: Numbers, domain?: Space): Float64Array {
  return withContext('applied', { container: solverContainer() }, (context) => {
    const operator = context.operator(A, domain ?? null);
    if (x.length !== operator.domain.size)
      throw new RangeError(`The operator takes ${operator.domain.size} values, but x has ${x.length}.`);
    const [input, image] = [context.allocate(x.length), context.allocate(operator.range.size)];
    input.set(x);
    operator.apply(image, input);
    return image.slice();
  });
}

export function withNoise(random: Random, values: Float64Array, deviation: number): Float64Array {
  return values.map((value) => value + deviation * random.normal());
}

/** ‖x − y‖₂ */
export function distance(x: Numbers, y: Numbers): number {
  if (x.length !== y.length) throw new RangeError(`Cannot compare ${x.length} values with ${y.length}.`);
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += (x[i] - y[i]) ** 2;
  return Math.sqrt(sum);
}

export function norm(x: Numbers): number {
  return distance(x, new Float64Array(x.length));
}

/** ‖x − truth‖₂ / ‖truth‖₂ */
export function relativeError(x: Numbers, truth: Numbers): number {
  return distance(x, truth) / norm(truth);
}

export function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

/**
 * The first event for which `holds` is true, or nothing if the run ends before. The run stops there.
 *
 * @example (await firstEventWhere(lasso(data, { stop: NEVER_STOP }), ({ x }) => distance(x, best) < 1e-4))?.iteration
 */
export function firstEventWhere<Event extends IterateEvent>(
  run: Observable<Event>,
  holds: (event: Event) => boolean,
): Promise<Event | undefined> {
  return firstValueFrom(run.pipe(first(holds, undefined)));
}
