// Lassos, with optima from a plain coordinate descent.
import type { OperatorInput } from '../../core/contracts/operator.js';
import type { Random } from '../../core/contracts/services.js';
import { builtIn } from '../../core/spec.js';
import { dot, listOf, minus, multiply, normals, plus, times, transposed, zeros } from '../vectors.js';
import type { Rows, Vector } from '../vectors.js';
import type { Case, Family, Pose, Units } from './case.js';

const MOST_SWEEPS = 100_000;

interface Lasso {
  readonly A: Rows;
  readonly b: Vector;
  /** λ over the least λ at which the solution is 0. */
  readonly ratio?: number;
  readonly weights?: Vector;
  readonly nonnegative?: boolean;
  /** A in the form that the algorithm sees, where that is not the matrix. */
  readonly operator?: OperatorInput;
}

export function descend(A: Rows, b: Vector, thresholds: Vector, nonnegative: boolean): Vector {
  const columns = transposed(A);
  const x = zeros(columns.length);
  let residual = b;
  for (let sweep = 0, change = Infinity; sweep < MOST_SWEEPS && change > 1e-31 * dot(b, b); sweep++) {
    change = 0;
    columns.forEach((column, j) => {
      const curvature = dot(column, column);
      if (curvature === 0) return;
      const pull = dot(column, residual) + curvature * x[j];
      const sign = nonnegative ? 1 : Math.sign(pull);
      const move = (sign * Math.max(sign * pull - thresholds[j], 0)) / curvature - x[j];
      residual = plus(residual, -move, column);
      x[j] += move;
      change = Math.max(change, curvature * move ** 2);
    });
  }
  return x;
}

function lassoCase(
  { ratio = 0.2, weights, nonnegative = false, operator, ...data }: Lasso,
  units: Units,
): Case {
  const stretch = operator ? 1 : units.operator;
  const A = data.A.map((row) => times(stretch, row));
  const b = times(stretch * units.x, data.b);
  const lambda = ratio * (Math.max(...multiply(transposed(A), b).map(Math.abs)) || 1);
  const thresholds = A[0].map((_, j) => lambda * (weights?.[j] ?? 1));
  const { weight, wrap } = units;
  return {
    problem: {
      shape: [thresholds.length],
      smooth: builtIn('least-squares', { A: operator ?? A, b, weight }),
      regularizer: wrap(builtIn('l1', { weight: weight * lambda, weights, nonnegative })),
    },
    solution: descend(A, b, thresholds, nonnegative),
    objective(x) {
      const residual = minus(multiply(A, x), b);
      return weight * (dot(residual, residual) / 2 + dot(thresholds, x.map(Math.abs)));
    },
    uncertified: ratio === 0,
  };
}

export const gaussian = (random: Random, rows: number, columns: number): number[][] =>
  listOf(rows, () => normals(random, columns, 1 / Math.sqrt(rows)));

const varied =
  (change: (A: Rows, b: Vector) => Partial<Lasso>, rows = 12, columns = 16): Pose =>
  (random, units) => {
    const [A, b] = [gaussian(random, rows, columns), normals(random, rows)];
    return lassoCase({ A, b, ...change(A, b) }, units);
  };

/** A family of lassos, with the edges that leave its matrix alone. */
function familyOf(vary: (change: (A: Rows, b: Vector) => Partial<Lasso>) => Pose): Family {
  return {
    pose: vary(() => ({})),
    selfCertifying: true,
    edges: {
      'b = 0': vary((_, b) => ({ b: zeros(b.length) })),
      'λ = λmax': vary(() => ({ ratio: 1 })),
      'λ > λmax': vary(() => ({ ratio: 3 })),
      'one zero weight': vary((A) => ({ weights: A[0].map((_, j) => (j === 2 ? 0 : 1)) })),
      'x ≥ 0': vary(() => ({ nonnegative: true })),
    },
  };
}

const dense = familyOf(varied);

export const lasso: Family = {
  ...dense,
  edges: {
    ...dense.edges,
    'a zero column': varied((A) => ({ A: A.map((row) => row.with(1, 0)) })),
    'duplicate columns': varied((A) => ({ A: A.map((row) => [...row.slice(0, 8), ...row.slice(0, 8)]) })),
    'A = 0': varied((A) => ({ A: A.map((row) => zeros(row.length)) })),
    'one row': varied(() => ({}), 1, 8),
    'one column': varied(() => ({}), 8, 1),
    'λ = 0': varied(() => ({ ratio: 0 }), 16, 6),
  },
};

function hadamardRows(size: number): Rows {
  const sign = (bits: number): number => (bits === 0 ? 1 : -sign(bits & (bits - 1)));
  return listOf(size, (i) => listOf(size, (j) => sign(i & j) / Math.sqrt(size)));
}

const structured = (A: Rows, operator: OperatorInput): Family =>
  familyOf((change) => (random, units) => {
    const b = normals(random, A.length);
    return lassoCase({ A, b, operator, ...change(A, b) }, units);
  });

const SAMPLED = [0, 1, 2, 4, 7, 8, 11, 13, 14, 16, 19, 21, 22, 25, 26, 27, 28, 31];

/** Some rows of the Walsh-Hadamard transform, as a matrix and as an operator. */
export const sampledHadamard = (): [Rows, OperatorInput] => [
  hadamardRows(32).filter((_, i) => SAMPLED.includes(i)),
  builtIn('compose', { operators: [builtIn('select', { indices: SAMPLED }), builtIn('hadamard')] }),
];

export const sampledLasso = (): Family => structured(...sampledHadamard());

/** Two orthonormal bases side by side. */
export const unionLasso = (): Family =>
  structured(
    hadamardRows(16).map((row, i) => [...row, ...zeros(16).with(i, 1)]),
    builtIn('hstack', { operators: [builtIn('hadamard'), builtIn('identity')] }),
  );
