// Ways to run and watch the splitting methods, shared by their experiments and tests.
import { lastValueFrom, toArray } from 'rxjs';
import type { IterateEvent } from '../../core/contracts/events.js';
import type { SolveOptions } from '../../core/contracts/options.js';
import type { Spec } from '../../core/contracts/plugin.js';
import type { BlockProblem, CompositeProblem, Problem } from '../../core/contracts/problem.js';
import type { Random } from '../../core/contracts/services.js';
import type { Progress } from '../../core/contracts/rules.js';
import { defineStoppingRule, DivergenceError, minimize } from '../../index.js';
import { times } from './dense-algebra.js';
import { NEVER_STOP, relativeError, sparseSignal, type DenseMatrix } from './instances.js';

export type Test = (progress: Progress) => boolean;
type Start = SolveOptions['start'];

export const NEGATED = { use: 'identity', scale: -1 } as const;

export const stopWhen = defineStoppingRule<{ holds: Test }>({
  name: 'stop-when',
  create: ({ holds }) => ({ done: holds }),
});

/** The last event of a run that ends when `holds`, or after `most` iterations. */
export function runUntil(
  problem: Problem,
  algorithm: Spec,
  holds: Test,
  most: number,
  start?: Start,
): IterateEvent {
  return minimize(problem, { algorithm, start, stop: stopWhen({ holds }), maxIterations: most }).solveSync();
}

/** The iterations of a run that its rule stopped, and Infinity for one that ran out of them. */
export function stepsOf({ status, iteration }: IterateEvent): number {
  return status === 'stopped' ? iteration : Infinity;
}

export function stepsUntil(...run: Parameters<typeof runUntil>): number {
  return stepsOf(runUntil(...run));
}

export function runFor(problem: Problem, algorithm: Spec, count: number, start?: Start): IterateEvent {
  return runUntil(problem, algorithm, () => false, count, start);
}

/** The events of iterations 1 … count. */
export async function eventsOf(
  problem: Problem,
  algorithm: Spec,
  count: number,
  start?: Start,
): Promise<IterateEvent[]> {
  const run = minimize(problem, { algorithm, start, stop: NEVER_STOP, maxIterations: count });
  return (await lastValueFrom(run.pipe(toArray()))).filter(({ iteration }) => iteration > 0);
}

/** The iteration at which a run ends in a DivergenceError, and Infinity if it does not. */
export function divergesAt(...run: Parameters<typeof runFor>): number {
  try {
    runFor(...run);
    return Infinity;
  } catch (error) {
    if (error instanceof DivergenceError) return error.iteration;
    throw error;
  }
}

/** Whether the leading part of the variable is within a relative distance of `truth`. */
export function near(truth: Float64Array, tolerance: number): Test {
  return (progress) => relativeError(progress.x().subarray(0, truth.length), truth) <= tolerance;
}

/** The minimiser to rounding, by a method of another family. */
export function minimiserOf(problem: CompositeProblem, iterations = 2000): Float64Array {
  return runFor(problem, 'fista', iterations).x;
}

export function lassoProblem(A: DenseMatrix, b: Float64Array, lambda: number): CompositeProblem {
  return { smooth: { use: 'least-squares', A, b }, regularizer: { use: 'l1', weight: lambda } };
}

/** min ‖x‖₁ subject to Ax = A·truth, for a truth with `count` non-zeros. */
export function plantedPursuit(
  random: Random,
  A: DenseMatrix,
  count: number,
): { problem: CompositeProblem; truth: Float64Array; b: Float64Array } {
  const truth = sparseSignal(random, A.shape[1], count);
  const b = times(A, truth);
  return {
    problem: {
      regularizer: 'l1',
      composite: [{ fn: { use: 'l2-ball', centre: b, radius: 0 }, operator: A }],
    },
    truth,
    b,
  };
}

/** Chen, He, Ye and Yuan's three scalar blocks, on which a Gauss-Seidel sweep diverges. */
export function threeBlocks(fn: Spec = 'zero', rhs = [0, 0, 0]): BlockProblem {
  const columns = [
    [1, 1, 1],
    [1, 1, 2],
    [1, 2, 2],
  ];
  return { blocks: columns.map((data) => ({ fn, operator: { data, shape: [3, 1] } })), rhs };
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

/** Counts side by side; a run that never got there is a dash. */
export function listed(counts: readonly number[], digits = 0): string {
  return counts.map((count) => (Number.isFinite(count) ? count.toFixed(digits) : '–')).join(' / ');
}

export function listedSmall(values: readonly number[]): string {
  return values.map((value) => value.toExponential(1)).join(' / ');
}
