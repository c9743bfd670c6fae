import { splitInto } from '../../../core/arrays.js';
import type { Context } from '../../../core/contracts/context.js';
import type { Operator } from '../../../core/contracts/operator.js';
import { DECOMPOSITIONS } from '../../../core/decompositions.js';
import { choleskyKernels } from '../../../kernels/matrix/cholesky.js';
import { forEachRow, writeOut } from '../../losses/written-out.js';
import {
  MOST_NEWTON_STEPS,
  newtonStep,
  remainingRadius,
  type Constraint,
  type Correction,
} from './correction.js';

/** An eigenvalue or pivot of AA* below this fraction of the largest has lost half its digits. */
const TRUSTED = 1e-8;
/** The most entries of a matrix that is written out for an SVD. */
const LARGEST_DENSE = 2 ** 25;

/** AA* = Σ valuesᵢ·vectorsᵢ·vectorsᵢᵀ, without the eigenvalues that are 0. */
interface RangeBasis {
  readonly values: Float64Array;
  readonly vectors: readonly Float64Array[];
}

/** Whether a factorisation fits in memory, and its solves cost less than conjugate gradients would. */
export function worthFactorising({ domain, range, matrix }: Operator): boolean {
  const entries = range.size * Math.min(range.size, domain.size);
  return entries <= Math.min(4096 ** 2, Math.max(1024 ** 2, 50 * (matrix?.entries() ?? 0)));
}

function writeRowGram(out: Float64Array, operator: Operator, context: Context): void {
  if (operator.matrix) return operator.matrix.rowGram(out);
  const { size } = operator.range;
  forEachRow(operator, context, (row, i) => operator.apply(out.subarray(i * size, (i + 1) * size), row));
}

/** The Cholesky factor of AA*, unless the rows are nearly dependent. */
function factorOf(operator: Operator, context: Context): Float64Array | undefined {
  const { size } = operator.range;
  const factor = context.allocate(size * size);
  writeRowGram(factor, operator, context);
  const diagonal = Float64Array.from({ length: size }, (_, i) => factor[i * size + i]);
  const sound =
    context.workspace.load(choleskyKernels).factor(factor, size) &&
    diagonal.every((entry, i) => factor[i * size + i] ** 2 > TRUSTED * entry);
  return sound ? factor : undefined;
}

/** By the eigenvalues of AA*; where those cannot tell the rank, and for a tall A, by the SVD of A. */
function basisOf(operator: Operator, context: Context): RangeBasis {
  const [rows, columns] = [operator.range.size, operator.domain.size];
  const count = Math.min(rows, columns);
  const { eigen, svd } = context.service(DECOMPOSITIONS);
  const [values, left] = [context.allocate(count), context.allocate(count * rows)];
  const scratch = context.workspace.scope();
  let zero = rows * Number.EPSILON;
  if (rows <= columns) {
    const gram = scratch.allocate(rows * rows);
    writeRowGram(gram, operator, context);
    eigen(values, left, gram, rows);
  }
  if (rows > columns || (values[count - 1] < TRUSTED * values[0] && rows * columns <= LARGEST_DENSE)) {
    const matrix = scratch.allocate(rows * columns);
    writeOut(matrix, operator, context);
    svd(values, { left, right: scratch.allocate(count * columns) }, matrix, rows, columns);
    context.vector.multiply(values, values, values);
    zero = (16 * Math.max(rows, columns) * Number.EPSILON) ** 2;
  }
  scratch.release();
  const rank = values.filter((value) => value > zero * values[0]).length;
  return { values: values.subarray(0, rank), vectors: splitInto(left, Array<number>(rank).fill(rows)) };
}

/** The λ at which Σ (coordinatesᵢ/(1 + λ·valuesᵢ))² = radius². */
function rootOf(coordinates: Float64Array, values: Float64Array, radius: number): number {
  let lambda = 0;
  for (let count = 0; count < MOST_NEWTON_STEPS; count++) {
    let squared = 0;
    let descent = 0;
    for (let i = 0; i < values.length; i++) {
      const damping = 1 / (1 + lambda * values[i]);
      const share = (coordinates[i] * damping) ** 2;
      squared += share;
      descent += share * values[i] * damping;
    }
    const length = Math.sqrt(squared);
    if (!(length > radius * (1 + 1e-14))) break;
    lambda += newtonStep(length, descent, radius);
  }
  return lambda;
}

function spectralCorrection(constraint: Constraint, context: Context): Correction {
  const { operator, b } = constraint;
  const { vector, allocate } = context;
  const { values, vectors } = context.keep(['range basis', operator], (kept) => basisOf(operator, kept));
  const coordinates = allocate(values.length);
  const analyse = (y: Float64Array): void => {
    for (let i = 0; i < vectors.length; i++) coordinates[i] = vector.dot(vectors[i], y);
  };
  const synthesise = (out: Float64Array): void => {
    out.fill(0);
    for (let i = 0; i < vectors.length; i++) vector.combine(out, 1, out, coordinates[i], vectors[i]);
  };
  const target = vectors.length < b.length ? allocate(b.length) : b;
  if (target !== b) {
    analyse(b);
    synthesise(target);
  }
  return {
    method: 'eigenvalues',
    target,
    radius: remainingRadius(constraint, target, context),
    solve(w, residual, radius) {
      analyse(residual);
      const lambda = radius > 0 ? rootOf(coordinates, values, radius) : Infinity;
      for (let i = 0; i < values.length; i++) coordinates[i] /= 1 / lambda + values[i];
      synthesise(w);
      return lambda;
    },
  };
}

/** Works from one factorisation, which outlives the revision. */
export function factorisedCorrection(constraint: Constraint, context: Context): Correction {
  const { operator, b, radius } = constraint;
  const factor =
    radius === 0 && b.length <= operator.domain.size
      ? context.keep(['row factor', operator], (kept) => factorOf(operator, kept))
      : undefined;
  if (!factor) return spectralCorrection(constraint, context);
  const cholesky = context.workspace.load(choleskyKernels);
  return {
    method: 'cholesky',
    target: b,
    radius,
    solve(w, residual) {
      w.set(residual);
      cholesky.solve(factor, w.length, w);
      return Infinity;
    },
  };
}
