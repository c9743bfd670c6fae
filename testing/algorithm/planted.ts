// Problems built backwards from their optimality conditions, so that the solution is exact.
import type { OperatorInput } from '../../core/contracts/operator.js';
import type { SpecObject } from '../../core/contracts/plugin.js';
import type { Random } from '../../core/contracts/services.js';
import { builtIn } from '../../core/spec.js';
import { distance, dot, listOf, minus, multiply, norm, normals, plus, sum, sumAbs } from '../vectors.js';
import { times, transposed, zeros, type Rows, type Vector } from '../vectors.js';
import type { Case, Pose, Units } from './case.js';
import { descend, gaussian, sampledHadamard } from './lassos.js';

const SPARSE = [0, 1.5, 0, 0, 0, 0, -1, 0, 0, 0, 0, 0, 0, 0.6, 0, 0];
const STEPPED = [0, 0, 0, 1.5, 1.5, 1.5, 1.5, -1, -1, 0, 0, 0];
const LAMBDA = 0.4;

/** A subgradient of ‖·‖₁ at x that is well inside its bounds where x is 0. */
const signs = (random: Random, x: Vector): Vector =>
  x.map((value) => Math.sign(value) || 1.4 * random.uniform() - 0.7);
const differences = (x: Vector): Vector => minus(x.slice(1), x.slice(0, -1));
/** The adjoint of `differences`. */
const divergence = (y: Vector): Vector => minus([0, ...y], [...y, 0]);

interface Planted {
  readonly A: Rows;
  readonly b: Vector;
  readonly solution: Vector;
  /** The factor that keeps the weight of a penalty in step with the units. */
  readonly unit: number;
  readonly fit: SpecObject;
  readonly misfit: (x: Vector) => number;
}

/** A and b with Aᵀr = slope, and b − Ax = r unless `exact`. Both are then put in the given units. */
function plant(random: Random, units: Units, rows: number, x: Vector, slope: Vector, exact = false): Planted {
  const r = normals(random, rows, 0.5);
  const columns = transposed(gaussian(random, rows, x.length)).map((column, j) =>
    times(units.operator, plus(column, (slope[j] - dot(column, r)) / dot(r, r), r)),
  );
  const A = transposed(columns);
  const solution = times(units.x, x);
  const b = plus(multiply(A, solution), exact ? 0 : units.operator * units.x, r);
  const { weight } = units;
  return {
    A,
    b,
    solution,
    unit: weight * units.x * units.operator ** 2,
    fit: builtIn('least-squares', { A, b, weight }),
    misfit: (point) => (weight * distance(multiply(A, point), b) ** 2) / 2,
  };
}

const l1 = (weight: number): SpecObject => builtIn('l1', { weight });

function plantedLasso(random: Random, units: Units, exact = false): Planted & { lambda: number } {
  const planted = plant(random, units, 12, SPARSE, times(LAMBDA, signs(random, SPARSE)), exact);
  return { ...planted, lambda: LAMBDA * planted.unit };
}

type Measured = Pick<Planted, 'A' | 'b' | 'solution'> & { readonly operator?: OperatorInput };

/** min weight·‖x‖₁ subject to ‖Ax − b‖ ≤ σ, where σ is the solution's own misfit, or 0 if `exact`. */
function pursuit({ A, b, solution, operator = A }: Measured, exact: boolean, { weight, wrap }: Units): Case {
  const radius = exact ? 0 : distance(multiply(A, solution), b);
  const fn = exact ? builtIn('point', { at: b }) : builtIn('l2-ball', { centre: b, radius });
  return {
    problem: { shape: [solution.length], regularizer: wrap(l1(weight)), composite: [{ fn, operator }] },
    solution,
    objective: (x) => weight * sumAbs(x),
    violation: (x) => Math.max(0, distance(multiply(A, x), b) - radius) / (norm(b) || 1),
  };
}

export const basisPursuit: Pose = (random, units) => pursuit(plantedLasso(random, units, true), true, units);

export const noisyPursuit: Pose = (random, units) => pursuit(plantedLasso(random, units), false, units);

/** With orthonormal rows. A lasso's solution has the least ‖x‖₁ of all that fit as well, or have its image. */
export const sampledPursuit =
  (exact: boolean): Pose =>
  (random, units) => {
    const [A, operator] = sampledHadamard();
    const data = plus(multiply(A, [...SPARSE, ...zeros(16)]), 0.05, normals(random, A.length));
    const solution = times(
      units.x,
      descend(
        A,
        data,
        listOf(32, () => 0.1),
        false,
      ),
    );
    const b = exact ? multiply(A, solution) : times(units.x, data);
    return pursuit({ A, b, solution, operator }, exact, units);
  };

/** Basis pursuit with its columns in four blocks. */
export const manyBlocks: Pose = (random, units) => {
  const planted = plantedLasso(random, units, true);
  const blocks = listOf(4, (k) => ({
    fn: units.wrap(l1(units.weight)),
    operator: planted.A.map((row) => row.slice(4 * k, 4 * k + 4)),
  }));
  return { ...pursuit(planted, true, units), problem: { blocks, rhs: planted.b } };
};

export const fusedLasso: Pose = (random, units) => {
  const slope = plus(
    times(0.2, signs(random, STEPPED)),
    0.3,
    divergence(signs(random, differences(STEPPED))),
  );
  const { fit, misfit, solution, unit } = plant(random, units, 16, STEPPED, slope);
  return {
    problem: {
      smooth: fit,
      regularizer: units.wrap(l1(0.2 * unit)),
      composite: [{ fn: l1(0.3 * unit), operator: builtIn('difference') }],
    },
    solution,
    objective: (x) => misfit(x) + unit * (0.2 * sumAbs(x) + 0.3 * sumAbs(differences(x))),
  };
};

export const totalVariation: Pose = (random, { x: unit, weight, wrap }) => {
  const solution = times(unit, STEPPED);
  const lambda = LAMBDA * unit;
  const b = plus(solution, lambda, divergence(signs(random, differences(STEPPED))));
  return {
    problem: {
      smooth: builtIn('least-squares', { b, weight }),
      composite: [{ fn: wrap(l1(weight * lambda)), operator: builtIn('difference') }],
    },
    solution,
    objective: (x) => weight * (distance(x, b) ** 2 / 2 + lambda * sumAbs(differences(x))),
  };
};

/** The lasso as two blocks with x − z = 0; with `coupled`, its least squares is the coupling. */
function splitLasso(coupled: boolean): Pose {
  return (random, units) => {
    const { A, b, fit, misfit, solution, lambda } = plantedLasso(random, units);
    const { length } = solution;
    const halves = (x: Vector): Vector[] => [x.slice(0, length), x.slice(length)];
    return {
      problem: {
        blocks: [
          { fn: coupled ? builtIn('zero') : fit, shape: [length] },
          { fn: units.wrap(l1(lambda)), operator: builtIn('identity', { scale: -1 }), shape: [length] },
        ],
        ...(coupled && {
          coupling: builtIn('least-squares', { operators: [A, null], b, weight: units.weight }),
        }),
      },
      solution: [...solution, ...solution],
      objective: (x) => misfit(halves(x)[0]) + lambda * sumAbs(halves(x)[1]),
      violation: (x) => distance(halves(x)[0], halves(x)[1]) / (norm(x) || 1),
      uncertified: coupled,
    };
  };
}

export const twoBlocks = splitLasso(false);
export const coupledBlocks = splitLasso(true);

/** Three non-negative blocks near their targets, with a given sum: xₖ = max(targetₖ − y, 0). */
export const blocksInSets: Pose = (random, { x: unit, weight, wrap }) => {
  const y = normals(random, 4, 0.3 * unit);
  const targets = listOf(3, (k) =>
    plus(
      y,
      unit,
      listOf(4, (i) => ((i + k) % 3 ? 1 : -1) * (0.5 + random.uniform())),
    ),
  );
  const parts = targets.map((target) => minus(target, y).map((value) => Math.max(value, 0)));
  const total = (x: Vector): Vector => listOf(4, (i) => x[i] + x[4 + i] + x[8 + i]);
  const rhs = total(parts.flat());
  return {
    problem: {
      blocks: targets.map((b) => ({
        fn: wrap(builtIn('least-squares', { b, weight })),
        set: builtIn('nonnegative'),
      })),
      rhs,
    },
    solution: parts.flat(),
    objective: (x) => (weight * distance(x, targets.flat()) ** 2) / 2,
    violation: (x) =>
      Math.max(distance(total(x), rhs), norm(x.map((value) => Math.min(value, 0)))) / norm(rhs),
    uncertified: true,
  };
};

export const smoothOnly: Pose = (random, units) => {
  const { fit, misfit, solution } = plant(random, units, 16, normals(random, 6), zeros(6));
  return { problem: { smooth: units.wrap(fit) }, solution, objective: misfit, uncertified: true };
};

/** The penalty is not convex, but is so gentle that the whole objective is, and so has one minimum. */
export const logSum: Pose = (random, units) => {
  const [x, epsilon] = [SPARSE.slice(0, 8), 8];
  const slope = signs(random, x).map((sign, j) => (sign * LAMBDA * epsilon) / (epsilon + Math.abs(x[j])));
  const { fit, misfit, solution, unit } = plant(random, units, 32, x, slope);
  const options = { weight: LAMBDA * epsilon * unit * units.x, epsilon: epsilon * units.x };
  return {
    problem: { smooth: fit, regularizer: units.wrap(builtIn('log-sum', options)) },
    solution,
    objective: (u) =>
      misfit(u) + options.weight * sum(u.map((value) => Math.log1p(Math.abs(value) / options.epsilon))),
    uncertified: true,
  };
};

/** The lasso's optimality condition, 0 ∈ ∇f(x) + λ∂‖x‖₁. */
export const inclusion: Pose = (random, units) => {
  const { fit, solution, lambda } = plantedLasso(random, units);
  return { problem: { inclusion: [fit, units.wrap(l1(lambda))] }, solution, uncertified: true };
};

/** The zero of one monotone operator. */
export const equation: Pose = (random, units) => {
  const { problem, solution } = smoothOnly(random, units);
  return {
    problem: { inclusion: [(problem as { smooth: SpecObject }).smooth] },
    solution,
    uncertified: true,
  };
};
