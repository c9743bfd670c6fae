// min Σ ½‖xᵢ − qᵢ‖² subject to Σ Aᵢxᵢ = rhs, on which every method's rule can be written out with dense solves.
import { expect } from 'chai';
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { eventsOf } from '../../../bench/reproduce/block-runs.js';
import {
  gram,
  joined,
  minus,
  mix,
  singularValues,
  solved,
  times,
  transposeTimes,
} from '../../../bench/reproduce/dense-algebra.js';
import {
  asDense,
  asMatrix,
  distance,
  gaussianMatrix,
  gaussianVector,
  norm,
  seededRandom,
} from '../../../bench/reproduce/instances.js';
import { minimize } from '../../../index.js';

export interface Point {
  blocks: Float64Array[];
  multiplier: Float64Array;
}

export const flat = ({ blocks, multiplier }) => joined([...blocks, multiplier]);

/** Σ factor·point */
export const mixPoints = (...terms: [number, Point][]): Point => ({
  blocks: terms[0][1].blocks.map((_, i) =>
    mix(...terms.map(([factor, { blocks }]) => [factor, blocks[i]] as const)),
  ),
  multiplier: mix(...terms.map(([factor, { multiplier }]) => [factor, multiplier] as const)),
});

export function quadraticBlocks(count: number, rows = 8, columns = 4, seed = 1) {
  const random = seededRandom(seed);
  const A = Array.from({ length: count }, () => gaussianMatrix(random, rows, columns));
  const q = A.map(() => gaussianVector(random, columns));
  const rhs = gaussianVector(random, rows);
  const start = {
    blocks: A.map(() => gaussianVector(random, columns)),
    multiplier: gaussianVector(random, rows),
  };
  const residual = (blocks) => mix([-1, rhs], ...A.map((Ai, i) => [1, times(Ai, blocks[i])] as const));
  const outer = A.reduce(
    (sum, Ai) => sum.add(asMatrix(Ai).mmul(asMatrix(Ai).transpose())),
    Matrix.zeros(rows, rows),
  );
  const multiplier = solved(outer, residual(q));
  return {
    A,
    q,
    rhs,
    start,
    residual,
    problem: { blocks: A.map((operator, i) => ({ fn: { use: 'squared-l2', centre: q[i] }, operator })), rhs },
    solution: { blocks: A.map((Ai, i) => minus(q[i], transposeTimes(Ai, multiplier))), multiplier },
    grams: A.map(gram),
    squares: A.map((Ai) => singularValues(Ai)[0] ** 2),
    eye: (factor: number) => Matrix.eye(columns).mul(factor),
    /** argmin fᵢ(u) + ⟨pull, Aᵢu⟩ + ½‖u − x‖²_W */
    step: (i: number, x, pull, W: Matrix) =>
      solved(
        Matrix.eye(columns).add(W),
        mix([1, q[i]], [-1, transposeTimes(A[i], pull)], [1, times(asDense(W), x)]),
      ),
  };
}

export function expectClose(ours, expected, tolerance = 1e-12, label = '') {
  expect(distance(ours, expected), label).to.be.at.most(tolerance * Math.max(1, norm(expected)));
}

/** The algorithm's events are the points that `next` makes from the last two. */
export async function expectRule(
  { problem, start },
  algorithm,
  next: (point: Point, before: Point) => Point,
  count = 25,
  tolerance = 1e-12,
) {
  let [point, before] = [start, start];
  const events = await eventsOf(problem, algorithm, count, start);
  expect(events).to.have.length(count);
  for (const event of events) {
    [point, before] = [next(point, before), point];
    expectClose(flat(event), flat(point), tolerance, `iteration ${event.iteration}`);
  }
}

export async function expectSameIterates(problem, one, other, start?, count = 25) {
  const [ours, theirs] = [
    await eventsOf(problem, one, count, start),
    await eventsOf(problem, other, count, start),
  ];
  expect(ours).to.have.length(count);
  ours.forEach(({ x }, k) => expectClose(x, theirs[k].x, 1e-12, `iteration ${k + 1}`));
}

/** The moduli of the eigenvalues, largest first, of a method on scalar blocks with f = 0 and rhs = 0, from its step on each unit vector. */
export async function spectrumOf(problem, algorithm) {
  const count = problem.blocks.length;
  const columns = [];
  for (const unit of Matrix.eye(count + problem.rhs.length).to2DArray()) {
    const start = { blocks: unit.slice(0, count).map((value) => [value]), multiplier: unit.slice(count) };
    columns.push([...flat((await eventsOf(problem, algorithm, 1, start))[0])]);
  }
  const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(columns);
  return realEigenvalues.map((real, i) => Math.hypot(real, imaginaryEigenvalues[i])).sort((a, b) => b - a);
}

export const warningsOf = (problem, algorithm) =>
  minimize(problem, { algorithm })
    .describe()
    .warnings.map(({ code }) => code);

export const atOrigin = (progress) => Math.hypot(...progress.x(), ...progress.multiplier()) < 1e-6;
