// What the sparse-recovery experiments have in common: exact minimisers, stopping rules and rows of figures.
import { Matrix, solve } from 'ml-matrix';
import { withContext } from '../../core/context/with-context.js';
import type { IterateEvent } from '../../core/contracts/events.js';
import type { OperatorInput } from '../../core/contracts/operator.js';
import type { Spec } from '../../core/contracts/plugin.js';
import type { Random } from '../../core/contracts/services.js';
import { defineStoppingRule, lasso } from '../../index.js';
import { solverContainer } from '../../problems/container.js';
import { applied, distance, mean, norm, randomSign, seededRandom } from './instances.js';
import { verdictOf, withinFactor, type Row } from './paper.js';

export interface LassoData {
  readonly A: OperatorInput;
  readonly b: Float64Array;
  readonly lambda: number;
}

/** Stops within `radius` of a known point. */
export const near = defineStoppingRule<{ best: Float64Array; radius: number }>({
  name: 'near',
  create: ({ best, radius }) => ({ done: (progress) => distance(progress.x(), best) < radius }),
});

/** Stops at a relative error below `error`. */
export const withinError = (best: Float64Array, error: number): Spec =>
  near({ best, radius: error * norm(best) });

export const productsOf = ({ counts }: IterateEvent): number => counts.operator + counts.adjoint;

export const l1Norm = (x: Float64Array): number => x.reduce((sum, value) => sum + Math.abs(value), 0);

export const largestDifference = (x: Float64Array, y: ArrayLike<number>): number =>
  x.reduce((largest, value, i) => Math.max(largest, Math.abs(value - y[i])), 0);

/** Draws ±10^(decades·U[0, 1]). */
export const spanning =
  (decades: number) =>
  (random: Random): number =>
    randomSign(random) * 10 ** (decades * random.uniform());

export function normOf(A: OperatorInput): number {
  return withContext('norm', { container: solverContainer() }, (context) =>
    context.norm(context.operator(A, null)),
  );
}

export const transposed = (A: OperatorInput): Spec => ({ use: 'adjoint', operator: A });

/** The columns of A at which x is not 0, and their indices. */
export function supportColumns(A: OperatorInput, x: Float64Array): { support: number[]; columns: Matrix } {
  const support = [...x.keys()].filter((j) => x[j] !== 0);
  const columns = withContext('columns', { container: solverContainer() }, (context) => {
    const operator = context.operator(A, null);
    const [unit, image] = [context.allocate(x.length), context.allocate(operator.range.size)];
    return support.map((j) => {
      operator.apply(image, unit.fill(0).fill(1, j, j + 1));
      return [...image];
    });
  });
  return { support, columns: new Matrix(columns).transpose() };
}

/** The lasso's minimiser to rounding: a direct solve on the support, checked against the optimality conditions. */
export function exactLasso(data: LassoData): Float64Array {
  const { A, b, lambda } = data;
  const { x: rough } = lasso(data, { algorithm: 'fista', tolerance: 1e-11 }).solveSync();
  const { support, columns } = supportColumns(A, rough);
  const pull = Matrix.columnVector(support.map((j) => lambda * Math.sign(rough[j])));
  const rows = columns.transpose();
  const values = solve(rows.mmul(columns), rows.mmul(Matrix.columnVector([...b])).sub(pull));
  const x = new Float64Array(rough.length);
  support.forEach((j, i) => (x[j] = values.get(i, 0)));
  const misfit = applied(A, x).map((value, i) => value - b[i]);
  const slopes = applied(transposed(A), misfit);
  if (x.some((v, j) => Math.sign(v) !== Math.sign(rough[j]) || Math.abs(slopes[j]) > lambda * (1 + 1e-9)))
    throw new Error('The support of the reference solution is wrong.');
  return x;
}

/** The mean of each figure over seeded trials. */
export function meansOver(trials: number, measure: (random: Random) => number[]): number[] {
  const random = seededRandom(1);
  const all = Array.from({ length: trials }, () => measure(random));
  return all[0].map((_, i) => mean(all.map((figures) => figures[i])));
}

function figureText(value: number): string {
  if (value === Infinity) return 'never';
  if (value >= 100 || Number.isInteger(value)) return value.toFixed(0);
  return value < 0.01 ? value.toExponential(1) : value.toPrecision(3);
}

export const listed = (figures: readonly number[]): string => figures.map(figureText).join(' / ');

/** A row whose figures each reproduce within `factor` of the paper's. Infinity stands for a run that hit its cap. */
export function figuresRow(claim: string, paper: number[], ours: number[], factor = 1.3): Row {
  const reproduces = verdictOf(ours.map((figure, i) => withinFactor(figure, paper[i], factor)));
  return { claim, paper: listed(paper), ours: listed(ours), reproduces };
}

/** The iterations of a run that its rule stopped; Infinity for one that hit the cap. */
export const stepsOf = ({ status, iteration }: IterateEvent): number =>
  status === 'stopped' ? iteration : Infinity;
