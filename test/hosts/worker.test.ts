import { execFileSync } from 'node:child_process';
import { Worker } from 'node:worker_threads';
import { expect } from 'chai';
import { Matrix } from 'ml-matrix';
import { BehaviorSubject, EMPTY, map, of, range, Subject, take, tap, throwError } from 'rxjs';
import { fista } from '../../algorithms/index.js';
import { spawn } from '../../hosts/thread.js';
import { inWorker, serve } from '../../hosts/worker/index.js';
import { WINDOW } from '../../hosts/worker/protocol.js';
import {
  createContainer,
  defineProx,
  DivergenceError,
  inertial,
  InputError,
  lasso,
  minimize,
  PluginError,
  ProxflowError,
} from '../../index.js';
import { l1, leastSquares } from '../../plugins/index.js';
import {
  collect,
  ENDLESS,
  exactly,
  expectFailure,
  regression,
  sleep,
  until,
  untimed,
  watch,
} from '../core/support.js';
import { clip, spy } from './worker-plugins.js';

const data = regression();
const smooth = { use: 'least-squares', A: data.A, b: data.b };

describe('a worker', () => {
  let workers = 0;
  const executor = inWorker({
    worker: () => (workers++, spawn(undefined, './worker-file.js', import.meta.url)),
  });
  after(() => executor.terminate());

  async function expectSameEvents(pipelineOf, options = {}) {
    const [here, there] = await Promise.all(
      [options, { ...options, executor }].map((each) => collect(pipelineOf(each))),
    );
    expect(there.map(untimed)).to.deep.equal(here.map(untimed));
  }

  function counted(options) {
    const calls = new Int32Array(new SharedArrayBuffer(4));
    const pipeline = minimize(
      { smooth, regularizer: spy({ calls }) },
      { ...ENDLESS, algorithm: fista({ step: 'fixed' }), executor, ...options },
    );
    return { pipeline, calls: () => Atomics.load(calls, 0) };
  }

  it('gives the events of the calling thread, to several runs at once, from one worker', async () => {
    await Promise.all(
      [undefined, 'fista', fista, inertial('admm')].map((algorithm) =>
        expectSameEvents((options) => lasso({ ...data, intercept: true }, options), { algorithm }),
      ),
    );
    expect(workers).to.equal(1);
  });

  it('takes typed helpers, matrices, views and an earlier event', async () => {
    const b = Float64Array.of(7, ...data.b, 7).subarray(1, 21);
    const problem = { smooth: leastSquares({ A: new Matrix(data.A), b }), regularizer: l1 };
    await expectSameEvents((options) => minimize(problem, options), { start: lasso(data).solveSync() });
    await expectSameEvents((options) =>
      minimize({ blocks: [{ fn: l1 }, { fn: leastSquares({ b }) }], rhs: b }, options),
    );
    expect(b).to.have.length(20);
  });

  it("runs the user's plugins by name or helper, and refuses those that it lacks", async () => {
    await expectSameEvents((options) => minimize({ smooth, regularizer: clip({ bound: 0.1 }) }, options));
    await expectSameEvents(
      (options) => minimize({ smooth, regularizer: { use: 'clip', bound: 0.1 } }, options),
      { container: createContainer(clip) },
    );
    const ownL1 = defineProx({ name: 'l1', create: () => ({ prox: (out, x) => out.set(x) }) });
    for (const [regularizer, container] of [[ownL1], ['l1', createContainer(ownL1)]])
      await expectFailure(
        minimize({ smooth, regularizer }, { executor, container }).solve(),
        PluginError,
        /'l1' is not loaded.*serve/,
      );
  });

  it('refuses a function, with its path', async () => {
    const operator = { shape: [1, 1], apply() {}, adjoint() {} };
    class Term {
      prox() {}
    }
    const circular = { smooth };
    circular.regularizer = circular;
    for (const [problem, message] of [
      [
        { smooth, composite: [{ fn: 'l1', operator }] },
        /^problem\.composite\[0\]\.operator\.apply is a function/,
      ],
      [{ smooth, regularizer: new Term() }, /^problem\.regularizer is an instance of Term/],
      [{ smooth, regularizer: l1({ weight: of(() => 1) }) }, /^problem\.regularizer\.weight is a function/],
      [circular, /^problem\.regularizer contains itself/],
    ])
      await expectFailure(minimize(problem, { executor }).solve(), InputError, message);
  });

  it('rebuilds typed errors', async () => {
    const faulty = (fault) => minimize({ smooth, regularizer: spy({ fault }) }, { executor }).solve();
    await expectFailure(lasso({ ...data, lambda: -1 }, { executor }).solve(), InputError, /lambda/);
    await expectFailure(
      lasso({ ...data, lambda: EMPTY }, { executor }).solve(),
      InputError,
      /lambda completed/,
    );
    await expectFailure(lasso(data, { executor, algorithm: 'fsita' }).solve(), PluginError, /fista/);
    await expectFailure(
      lasso({ ...data, lambda: throwError(() => new SyntaxError('mine')) }, { executor }).solve(),
      SyntaxError,
      /mine/,
    );
    expect((await expectFailure(faulty('nan'), DivergenceError, /iteration 1/)).iteration).to.equal(1);
    expect((await expectFailure(faulty('throw'), RangeError, /mine/)).stack).to.include('worker-plugins');
  });

  it('follows live inputs as the calling thread does', async () => {
    const buffer = new Float64Array(20);
    const b = range(1, 3).pipe(map((level) => buffer.fill(level)));
    for (const live of ['each', 'latest'])
      await expectSameEvents((options) => lasso({ ...data, b, lambda: of(1) }, options), { live });
    const lambda = new BehaviorSubject(1);
    const run = watch(
      lasso({ ...data, lambda }, { ...ENDLESS, executor }).pipe(
        tap(({ iteration, revision }) => revision + iteration === 1 && lambda.next(2)),
      ),
    );
    await until(() => run.events.at(-1)?.revision === 1);
    run.subscription.unsubscribe();
    expect(lambda.observed).to.equal(false);
  });

  it('runs no further ahead of a busy subscriber than its window', async () => {
    const { pipeline, calls } = counted();
    const leads = [];
    await pipeline.pipe(take(20)).forEach(({ iteration }) => {
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
      leads.push(calls() - iteration);
    });
    for await (const { iteration } of counted().pipeline) if (iteration === 3 * WINDOW) break;
    expect(Math.max(...leads)).to.be.below(WINDOW);
  });

  it('pauses at that very event, and loses none', async () => {
    const pause = new Subject();
    const run = watch(
      lasso(data, { algorithm: 'fista', ...exactly(30), executor, pause }).pipe(
        tap(({ iteration }) => pause.next(iteration === 10)),
      ),
    );
    await until(() => run.events.length >= 10);
    await sleep(20);
    expect(run.events).to.have.length(10);
    pause.next(false);
    await until(() => run.completed);
    expect(run.events.map(({ iteration }) => iteration)).to.deep.equal(
      Array.from({ length: 30 }, (_, i) => i + 1),
    );
  });

  it('stops working when it is paused or cancelled', async () => {
    for (const cancel of [false, true]) {
      const pause = new Subject();
      const { pipeline, calls } = counted({ emit: 'last', pause });
      const { subscription } = watch(pipeline);
      await until(() => calls() > 0);
      if (cancel) subscription.unsubscribe();
      else pause.next(true);
      // Commands are obeyed in order, so the end of a later run shows that this one has arrived.
      await lasso(data, { executor }).solve();
      const before = calls();
      await lasso(data, { executor }).solve();
      expect(calls()).to.equal(before);
      subscription.unsubscribe();
    }
  });

  it('ends as stopped on a signal', async () => {
    const controller = new AbortController();
    const { pipeline, calls } = counted({ signal: controller.signal });
    const last = pipeline.solve();
    await until(() => calls() > 0);
    controller.abort();
    expect(await last).to.include({ status: 'stopped', iteration: calls() });
    expect(await lasso(data, { executor, signal: controller.signal }).solve()).to.include({
      status: 'stopped',
      iteration: 0,
    });
  });

  it('exchanges checkpoints with the calling thread', async () => {
    const inputs = { ...data, A: new Matrix(data.A) };
    const options = { algorithm: fista, ...exactly(40) };
    const saved = [];
    const { x } = await lasso(inputs, {
      ...options,
      executor,
      checkpoint: { every: 2, save: (bytes) => saved.push(bytes) },
    }).solve();
    expect(saved).to.have.length(20);
    for (const where of [{}, { executor }])
      expect(await lasso(inputs, { ...options, ...where, resume: saved[9] }).solve()).to.deep.include({
        x,
        warnings: [],
      });
  });

  it('is an error on every stream when it dies, and is replaced', async () => {
    for (const [fault, message] of [
      ['exit', /died.*code 3/],
      ['crash', /died.*SyntaxError/],
    ]) {
      const runs = [
        lasso(data, { ...ENDLESS, executor }),
        minimize({ smooth, regularizer: spy({ fault }) }, { ...ENDLESS, executor }),
      ];
      await Promise.all(runs.map((run) => expectFailure(run.solve(), ProxflowError, message)));
    }
    const terminated = lasso(data, { ...ENDLESS, executor }).solve();
    executor.terminate();
    await expectFailure(terminated, ProxflowError, /terminated/);
    const missing = inWorker({ worker: () => new Worker(new URL('./missing.js', import.meta.url)) });
    await expectFailure(lasso(data, { executor: missing }).solve(), ProxflowError, /died.*missing/);
  });
});

describe('the default worker', () => {
  it('takes the inputs only when asked to', async () => {
    const executor = inWorker({ transfer: true });
    const inputs = {
      A: { data: Float64Array.from(data.A.flat()), shape: [20, 30] },
      b: Float64Array.of(...data.b, 7).subarray(0, 20),
      lambda: 0.5,
    };
    const start = new Float64Array(30);
    const { x } = lasso(inputs).solveSync();
    const pipeline = lasso(inputs, { executor, start });
    expect((await pipeline.solve()).x).to.deep.equal(x);
    expect([inputs.A.data.length, inputs.b.length, start.length]).to.deep.equal([0, 20, 30]);
    await expectFailure(pipeline.solve(), InputError, /problem\.A\.data was transferred/);
    executor.terminate();
  });

  it('keeps a process alive while it works, and not once it is idle', () => {
    const script = `
      import { lasso } from './index.ts';
      import { inWorker } from './hosts/worker/index.ts';
      lasso({ A: [[1]], b: [3], lambda: 1 }, { executor: inWorker() }).solve().then(({ x }) => console.log(x.join()));`;
    expect(
      String(
        execFileSync(process.execPath, ['--import', 'tsx', '--input-type=module', '-e', script], {
          timeout: 25_000,
        }),
      ),
    ).to.equal('2\n');
  });

  it('refuses bad options, and serving outside a worker', () => {
    expect(() => inWorker({ transfers: true })).to.throw(InputError, /transfers/);
    expect(() => serve()).to.throw(ProxflowError, /inside a worker/);
  });
});
