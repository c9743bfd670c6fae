// What library.browser.ts runs in the page. It is part of the bundle, so the page's policy applies to it.
import { firstValueFrom, lastValueFrom, of, tap, toArray } from 'rxjs';
import { inWorker } from '../../../hosts/worker/index.js';
import { InputError, lasso, minimize } from '../../../index.js';
import { atMost } from './plugins.js';

const ENDLESS = { algorithm: 'fista', stop: { use: 'any', rules: [] }, maxIterations: Infinity };
const smooth = { use: 'least-squares', b: [3, 0.5] };
const summary = ({ status, backend, objective, revision }) => ({ status, backend, objective, revision });
const failure = (pipeline) =>
  pipeline.solve().then(summary, (error) => ({ typed: error instanceof InputError, message: error.message }));
const ownWorker = () =>
  inWorker({ worker: () => new Worker(new URL('./own-worker.ts', import.meta.url), { type: 'module' }) });

globalThis.scenarios = {
  async solve({ data, worker, backend }) {
    const executor = worker ? inWorker() : undefined;
    const solving = [undefined, 'fista', 'admm'].map((algorithm) =>
      lasso(data, { algorithm, executor, backend }).solve(),
    );
    return (await Promise.all(solving)).map(summary);
  },

  async live(data) {
    const b = Float64Array.from(data.b);
    const options = { executor: inWorker({ transfer: true }), live: 'each', emit: 'last' };
    const events = await lastValueFrom(
      lasso({ ...data, b, lambda: of(5, data.lambda) }, options).pipe(toArray()),
    );
    return {
      events: events.map(summary),
      left: b.length,
      error: await failure(lasso({ ...data, lambda: -1 }, options)),
    };
  },

  async ownPlugin() {
    const { x } = await minimize(
      { smooth, regularizer: atMost({ bound: 1 }) },
      { executor: ownWorker(), tolerance: 1e-12 },
    ).solve();
    return [...x];
  },

  death(fault) {
    const missing = () => inWorker({ worker: () => new Worker('/missing.js') });
    const executor = fault === 'missing' ? missing() : ownWorker();
    return failure(minimize({ smooth, regularizer: atMost({ bound: 1, fault }) }, { ...ENDLESS, executor }));
  },

  /** Every other run is cancelled. */
  async manyRuns({ data, count }) {
    const tally = {};
    for (let i = 0; i < count; i++) {
      const { status, backend } = await (i % 2 ? firstValueFrom(lasso(data, ENDLESS)) : lasso(data).solve());
      tally[`${status} ${backend}`] = (tally[`${status} ${backend}`] ?? 0) + 1;
    }
    return tally;
  },

  /** More runs at once than the browser has WebAssembly memories for. */
  async crowd({ data, count }) {
    const options = { ...ENDLESS, maxIterations: 300 };
    const readers = Array.from({ length: count }, () => lasso(data, options)[Symbol.asyncIterator]());
    const firsts = await Promise.all(readers.map((reader) => reader.next()));
    await Promise.all(readers.map((reader) => reader.return()));
    return firsts.map(({ value }) => value.objective);
  },

  async stoppedByTimer(data) {
    const controller = new AbortController();
    const pipeline = lasso(data, { ...ENDLESS, signal: controller.signal });
    return summary(
      await lastValueFrom(
        pipeline.pipe(tap(({ iteration }) => iteration === 1 && setTimeout(() => controller.abort(), 20))),
      ),
    );
  },
};
