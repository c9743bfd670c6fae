// Plain, allocating vector algebra that shares no code with the library, for baselines and for rules written out in tests.
import { Matrix, SingularValueDecomposition, solve } from 'ml-matrix';
import type { Numbers } from '../../core/contracts/arrays.js';
import { asMatrix, type DenseMatrix } from './instances.js';

/** Σ factor·vector */
export function mix(...terms: (readonly [factor: number, vector: Numbers])[]): Float64Array {
  const sum = new Float64Array(terms[0][1].length);
  for (const [factor, vector] of terms) for (let i = 0; i < sum.length; i++) sum[i] += factor * vector[i];
  return sum;
}

export function minus(x: Numbers, y: Numbers): Float64Array {
  return mix([1, x], [-1, y]);
}

export function dot(x: Numbers, y: Numbers): number {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += x[i] * y[i];
  return sum;
}

export function joined(parts: readonly Numbers[]): Float64Array {
  return Float64Array.from(parts.flatMap((part) => Array.from(part)));
}

export function times({ data, shape: [rows, columns] }: DenseMatrix, x: Numbers): Float64Array {
  return new Float64Array(rows).map((_, i) => dot(data.subarray(i * columns, (i + 1) * columns), x));
}

export function transposeTimes({ data, shape: [, columns] }: DenseMatrix, y: Numbers): Float64Array {
  return mix(
    ...Array.from(y, (factor, i) => [factor, data.subarray(i * columns, (i + 1) * columns)] as const),
  );
}

export function scaledMatrix(factor: number, { data, shape }: DenseMatrix): DenseMatrix {
  return { data: mix([factor, data]), shape };
}

export function withUnitColumns({ data, shape }: DenseMatrix): DenseMatrix {
  const squares = new Float64Array(shape[1]);
  data.forEach((value, i) => (squares[i % shape[1]] += value * value));
  return { data: data.map((value, i) => value / Math.sqrt(squares[i % shape[1]])), shape };
}

export function columnsAt(A: DenseMatrix, indices: readonly number[]): Matrix {
  return asMatrix(A).subMatrixColumn([...indices]);
}

/** AᵀA */
export function gram(A: DenseMatrix): Matrix {
  return asMatrix(A).transpose().mmul(asMatrix(A));
}

/** The solution of Mx = v, or the least-squares one for a tall M. */
export function solved(M: Matrix, v: Numbers): Float64Array {
  return Float64Array.from(solve(M, Matrix.columnVector(Array.from(v))).to1DArray());
}

export function singularValues(A: DenseMatrix): number[] {
  return new SingularValueDecomposition(asMatrix(A), {
    autoTranspose: true,
    computeLeftSingularVectors: false,
    computeRightSingularVectors: false,
  }).diagonal;
}

export function rankOf(A: DenseMatrix): number {
  return singularValues(A).filter((value, _, [largest]) => value > 1e-7 * largest).length;
}

export function softThreshold(v: Float64Array, level: number): Float64Array {
  return v.map((value) => Math.sign(value) * Math.max(Math.abs(value) - level, 0));
}

export function supportOf(x: Float64Array): number[] {
  return [...x.keys()].filter((i) => x[i] !== 0);
}
