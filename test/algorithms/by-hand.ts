// Plain arithmetic for writing a method's rule out in a test, and for comparing iterates with it.
import { expect } from 'chai';
import { lastValueFrom, toArray } from 'rxjs';
import { distance, NEVER_STOP, norm } from '../../bench/reproduce/instances.js';
import { minimize } from '../../index.js';

export const zeros = (length) => new Float64Array(length);
export const dot = (x, y) => x.reduce((sum, value, i) => sum + value * y[i], 0);
export const scaled = (factor, x) => x.map((value) => factor * value);
/** x + factor·y */
export const plus = (x, factor, y) => x.map((value, i) => value + factor * y[i]);
export const minus = (x, y) => plus(x, -1, y);
export const shrink = (x, by) => x.map((value) => Math.sign(value) * Math.max(Math.abs(value) - by, 0));
export const clip = (x, bound) => x.map((value) => Math.max(-bound, Math.min(bound, value)));
export const shrinkLength = (x, by) => scaled(norm(x) > by ? 1 - by / norm(x) : 0, x);
export const nextT = (t) => (1 + Math.sqrt(1 + 4 * t * t)) / 2;

export const rowsOf = ({ data, shape: [rows, columns] }) =>
  Array.from({ length: rows }, (_, i) => data.subarray(i * columns, (i + 1) * columns));
export const times = (A, x) => Float64Array.from(rowsOf(A), (row) => dot(row, x));
export function adjointTimes({ data, shape: [, columns] }, y) {
  const out = zeros(columns);
  for (let i = 0; i < data.length; i++) out[i % columns] += data[i] * y[Math.floor(i / columns)];
  return out;
}
/** Aᵀ(Ax − b) */
export const slopeOf = ({ A, b }, x) => adjointTimes(A, minus(times(A, x), b));

/** The x of the first `count` iterations. */
export async function iteratesOf(problem, algorithm, count, start?) {
  const run = minimize(problem, { algorithm, start, stop: NEVER_STOP, maxIterations: count });
  const events = await lastValueFrom(run.pipe(toArray()));
  return events.filter(({ iteration }) => iteration > 0).map(({ x }) => x);
}

/** The results of `count` calls of a rule that keeps its own state. */
export const repeated = (count, step) => Array.from({ length: count }, (_, k) => step(k));

/** The largest distance between two runs, relative to the largest iterate. */
export function gapBetween(ours, theirs) {
  expect(ours).to.have.length(theirs.length);
  return Math.max(...ours.map((x, k) => distance(x, theirs[k]))) / Math.max(...theirs.map(norm));
}

/** Expects an algorithm's iterates to be the given ones. */
export async function expectIterates(
  problem,
  algorithm,
  expected,
  { within = 1e-12, start = undefined } = {},
) {
  const ours = await iteratesOf(problem, algorithm, expected.length, start);
  expect(gapBetween(ours, expected), JSON.stringify(algorithm)).to.be.below(within);
}
