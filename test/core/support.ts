import { expect } from 'chai';
import { lastValueFrom, toArray } from 'rxjs';
import { defineProx, seededRandom } from '../../index.js';

/** A seeded regression with a sparse answer. */
export function regression(rows = 20, columns = 30, seed = 1) {
  const random = seededRandom(seed);
  const A = Array.from({ length: rows }, () => Array.from({ length: columns }, () => random.normal()));
  const b = A.map((row) => 2 * row[0] - row[1] + 0.5 * row[2] + 0.1 * random.normal());
  return { A, b, lambda: 0.5 };
}

/** The lasso's objective, from its definition. */
export function lassoObjective({ A, b, lambda }, x) {
  const misfit = A.map((row, i) => row.reduce((sum, a, j) => sum + a * x[j], -b[i]));
  return misfit.reduce((sum, r) => sum + r * r, 0) / 2 + lambda * x.reduce((sum, v) => sum + Math.abs(v), 0);
}

export const NEVER_STOP = { use: 'any', rules: [] };
export const exactly = (maxIterations) => ({ stop: NEVER_STOP, maxIterations });
export const ENDLESS = { algorithm: 'fista', ...exactly(Infinity) };

export const collect = (stream) => lastValueFrom(stream.pipe(toArray()));
export const finals = (events) => events.filter(({ status }) => status !== 'running');
export const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
export const untimed = ({ elapsedMs, ...event }) => event;

export async function until(condition) {
  for (let waited = 0; !condition(); waited++) {
    if (waited > 5000) throw new Error(`Still false: ${condition}`);
    await sleep(2);
  }
}

/** Subscribes, and keeps what comes. */
export function watch(stream) {
  const seen = { events: [], error: undefined, completed: false, subscription: undefined };
  seen.subscription = stream.subscribe({
    next: (event) => seen.events.push(event),
    error: (error) => (seen.error = error),
    complete: () => (seen.completed = true),
  });
  return seen;
}

export async function expectFailure(promise, Type, message) {
  const error = await promise.then(
    () => expect.fail(`expected a ${Type.name}`),
    (thrown) => thrown,
  );
  expect(error, String(error)).to.be.instanceOf(Type);
  expect(error.message).to.match(message);
  return error;
}

export function shrink(out, x, threshold) {
  x.forEach((v, i) => (out[i] = v - Math.min(Math.max(v, -threshold), threshold)));
}

/** The lasso with a user's ℓ1, which counts its calls. `around(work, probe)` may delay or spoil each one. */
export function probedLasso({ A, b, lambda }, { around = (work) => work(), properties = {} } = {}) {
  const probe = { calls: 0, creations: 0, workspace: undefined, problem: undefined };
  const probed = defineProx({
    name: 'probed',
    properties: { convex: true, ...properties },
    create({ weight }, context) {
      probe.creations++;
      probe.workspace = context.workspace;
      probe.buffer = context.allocate(1).buffer;
      return {
        value: (x) => weight * x.reduce((sum, v) => sum + Math.abs(v), 0),
        prox(out, x, step) {
          probe.calls++;
          return around(() => shrink(out, x, weight * step), { out, calls: probe.calls });
        },
      };
    },
  });
  probe.problem = { smooth: { use: 'least-squares', A, b }, regularizer: probed({ weight: lambda }) };
  /** A released workspace hands out arrays of their own, and no longer views of the run's memory. */
  probe.isFreed = () => probe.workspace.allocate(1).buffer !== probe.buffer;
  return probe;
}
