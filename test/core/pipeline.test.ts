import { expect } from 'chai';
import { forkJoin, lastValueFrom, Observable, share, take } from 'rxjs';
import {
  defineStoppingRule,
  DivergenceError,
  InputError,
  lasso,
  minimize,
  PluginError,
  stage,
} from '../../index.js';
import { fista } from '../../algorithms/index.js';
import {
  collect,
  ENDLESS,
  exactly,
  expectFailure,
  lassoObjective,
  probedLasso,
  regression,
  sleep,
  until,
  untimed,
  watch,
} from './support.js';

const data = regression();
const FISTA = { algorithm: 'fista' };
const optimum = lasso(data, { tolerance: 1e-13 }).solveSync().objective;

describe('a pipeline', () => {
  it('is a cold Observable that starts after the current tick, once for each subscriber', async () => {
    const probe = probedLasso(data);
    const pipeline = minimize(probe.problem, FISTA);
    expect(pipeline).to.be.instanceOf(Observable);
    const runs = [collect(pipeline), collect(pipeline)];
    await Promise.resolve();
    expect(probe.creations).to.equal(0);
    const [first, second] = await Promise.all(runs);
    expect(probe.creations).to.equal(2);
    expect(first.map(untimed)).to.deep.equal(second.map(untimed));
  });

  it('costs one solve for two subscribers behind share()', async () => {
    const probe = probedLasso(data);
    const shared = minimize(probe.problem, FISTA).pipe(share());
    const [first, second] = await Promise.all([collect(shared), collect(shared)]);
    expect(probe.creations).to.equal(1);
    expect(first).to.have.ordered.members(second);
  });

  it('stops working and frees its memory after take(3)', async () => {
    const probe = probedLasso(data);
    const events = await collect(minimize(probe.problem, ENDLESS).pipe(take(3)));
    await sleep(20);
    expect(probe.calls).to.equal(events[2].counts.prox);
    expect(probe.isFreed()).to.equal(true);
  });

  it('does nothing when it is cancelled in the tick that started it', async () => {
    const probe = probedLasso(data);
    minimize(probe.problem, ENDLESS).subscribe().unsubscribe();
    await sleep(5);
    expect(probe.creations).to.equal(0);
  });

  it('lets timers fire during a run without events, and holds its memory until it is cancelled', async () => {
    const probe = probedLasso(data);
    const run = watch(minimize(probe.problem, { ...ENDLESS, emit: 'last' }));
    await until(() => probe.calls > 100);
    expect(probe.isFreed()).to.equal(false);
    run.subscription.unsubscribe();
    expect(probe.isFreed()).to.equal(true);
    expect(run.events).to.deep.equal([]);
  });

  it('interleaves with other runs without touching them', async () => {
    const pipelines = [1, 2, 3].map((seed) =>
      lasso(regression(20, 30, seed), { ...FISTA, ...exactly(3000) }),
    );
    const together = await lastValueFrom(forkJoin(pipelines));
    expect(together.map(untimed)).to.deep.equal(pipelines.map((one) => untimed(one.solveSync())));
  });

  it('may run another inside a subscriber', async () => {
    const other = lasso(regression(10, 5), FISTA);
    const outer = lasso(data, { ...FISTA, ...exactly(5) });
    const run = watch(outer);
    outer.subscribe(() => other.solveSync());
    await until(() => run.completed);
    expect(untimed(run.events.at(-1))).to.deep.equal(untimed(outer.solveSync()));
  });

  it('describes its stages and plugins as plain data', () => {
    const description = lasso(data, FISTA).describe();
    expect(JSON.parse(JSON.stringify(description))).to.deep.include({
      form: 'composite',
      algorithm: 'fista',
      asynchronous: false,
    });
    expect(description.stages).to.include.members(['inertia', 'descent', 'restart']);
    expect(structuredClone(description)).to.deep.equal(description);
  });

  it('leaves its inputs as they were', async () => {
    const inputs = {
      A: { data: Float64Array.from(data.A.flat()), shape: [20, 30] },
      b: Float64Array.from(data.b),
      penaltyWeights: new Float64Array(30).fill(2),
      lambda: 1,
      intercept: true,
    };
    const start = new Float64Array(30).fill(1);
    const before = structuredClone([inputs, start]);
    await lasso(inputs, { start }).solve();
    expect([inputs, start]).to.deep.equal(before);
  });
});

for (const algorithm of [undefined, 'fista', 'admm', 'chambolle-pock']) {
  describe(`the events of ${algorithm ?? 'the default algorithm'}`, () => {
    it('count up, end once, never change, and bound the true excess', async () => {
      const copies = [];
      const run = watch(lasso(data, { algorithm }));
      lasso(data, { algorithm }).subscribe((event) => {
        copies.push(structuredClone(event));
        event.x.fill(NaN);
        event.multiplier?.fill(NaN);
        event.shape.push(7);
      });
      await until(() => run.completed && copies.length === run.events.length);
      expect(run.events.map(untimed)).to.deep.equal(copies.map(untimed));
      run.events.forEach((event, index) => {
        expect(event).to.deep.include({
          iteration: index + 1,
          revision: 0,
          shape: [30],
          backend: 'simd',
          warnings: [],
        });
        expect(event.status).to.equal(index + 1 < run.events.length ? 'running' : 'converged');
        expect(event.x.buffer.byteLength).to.equal(240);
        expect(event.objective).to.be.closeTo(lassoObjective(data, event.x), 1e-10);
        expect(event.gap).to.be.at.least(event.objective - optimum - 1e-12);
      });
      expect(run.events.at(-1).objective).to.be.closeTo(optimum, 1e-6 * optimum);
    });

    it('end in the same way whatever is emitted', async () => {
      const expected = untimed(lasso(data, { algorithm }).solveSync());
      expect(untimed(await lasso(data, { algorithm }).solve())).to.deep.equal(expected);
      for (const emit of [undefined, 'last', { every: 7 }, { everyMs: 0 }, { everyMs: 1e9 }]) {
        const events = await collect(lasso(data, { algorithm, emit }));
        expect(untimed(events.at(-1)), JSON.stringify(emit)).to.deep.equal(expected);
      }
    });

    it('say converged on the last allowed iteration exactly when the gap does', () => {
      const { iteration } = lasso(data, { algorithm }).solveSync();
      for (let maxIterations = Math.max(0, iteration - 8); maxIterations <= iteration; maxIterations++) {
        const { status, gap, objective } = lasso(data, { algorithm, maxIterations }).solveSync();
        expect(status).to.equal(gap <= 1e-6 * (objective - gap) ? 'converged' : 'max-iterations');
      }
    });

    it('end as stalled with tolerance 0, at the solution', () => {
      const { status, objective } = lasso(data, { algorithm, tolerance: 0 }).solveSync();
      expect(status).to.equal('stalled');
      expect(objective).to.be.closeTo(optimum, 1e-10);
    });

    it('end at once from an earlier answer, and at x = 0 for b = 0', () => {
      const start = lasso(data, { algorithm, tolerance: 1e-10 }).solveSync();
      expect(lasso(data, { algorithm, start }).solveSync()).to.include({ iteration: 0, status: 'converged' });
      const zero = lasso({ ...data, b: new Float64Array(20) }, { algorithm }).solveSync();
      expect(zero).to.deep.include({ status: 'converged', x: new Float64Array(30) });
    });
  });
}

describe('the options of a run', () => {
  it('emits every nth iteration, and the last one once', async () => {
    const iterations = async (count) =>
      (await collect(lasso(data, { ...FISTA, ...exactly(count), emit: { every: 4 } }))).map(
        (event) => event.iteration,
      );
    expect(await iterations(10)).to.deep.equal([4, 8, 10]);
    expect(await iterations(8)).to.deep.equal([4, 8]);
  });

  it('spaces events by everyMs', async () => {
    const events = await collect(lasso(data, { ...ENDLESS, emit: { everyMs: 5 } }).pipe(take(4)));
    events.forEach(({ elapsedMs }, index) => expect(elapsedMs).to.be.at.least(5 * (index + 1)));
  });

  it('never lets elapsedMs run backwards, though an event outlasts a slice of work', async () => {
    let calls = 0;
    const slowAtTimes = {
      value: () => (++calls % 3 || Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10), 0),
      prox: (out, x) => out.set(x),
    };
    const problem = { smooth: { use: 'least-squares', A: data.A, b: data.b }, regularizer: slowAtTimes };
    const events = await collect(minimize(problem, { ...FISTA, ...exactly(20) }));
    const times = events.map(({ elapsedMs }) => elapsedMs);
    expect(times).to.deep.equal(times.toSorted((first, second) => first - second));
  });

  it('gives the start back after zero iterations', async () => {
    const start = Float32Array.from({ length: 30 }, (_, i) => i);
    const events = await collect(lasso(data, { ...FISTA, start, maxIterations: 0 }));
    expect(events).to.have.length(1);
    expect(events[0]).to.deep.include({
      iteration: 0,
      status: 'max-iterations',
      x: Float64Array.from(start),
    });
  });

  it('ends at the time limit', async () => {
    const pipeline = lasso(data, { ...ENDLESS, timeLimitMs: 15 });
    for (const last of [await pipeline.solve(), pipeline.solveSync()]) {
      expect(last.status).to.equal('time-limit');
      expect(last.elapsedMs).to.be.at.least(15);
    }
  });

  it('lets a stopping rule replace the default test', () => {
    const at = defineStoppingRule({
      name: 'at',
      create: ({ n }) => ({ done: ({ iteration }) => iteration === n }),
    });
    for (const n of [3, 2000])
      expect(lasso(data, { ...FISTA, stop: at({ n }) }).solveSync()).to.include({
        iteration: n,
        status: 'stopped',
      });
  });

  it("counts the algorithm's calls and not those of events", async () => {
    const events = await collect(lasso(data, { algorithm: fista({ step: 'fixed' }), ...exactly(30) }));
    const [before, after] = [events[9].counts, events[29].counts];
    for (const call of ['operator', 'adjoint', 'prox']) expect(after[call] - before[call], call).to.equal(20);
  });

  it('reports contradictory constraints as infeasible', () => {
    const box = { use: 'box', lower: 0, upper: 1 };
    expect(minimize({ blocks: [{ fn: box }, { fn: box }], rhs: [5, 1] }).solveSync().status).to.equal(
      'infeasible',
    );
  });

  it('gives the blocks and the multiplier of L = objective + ⟨y, Σ Aᵢxᵢ − rhs⟩', () => {
    const half = (b) => ({ fn: { use: 'least-squares', b } });
    const last = minimize({ blocks: [half([1]), half([3])], rhs: [0] }, { tolerance: 1e-12 }).solveSync();
    [last.blocks[0][0], last.blocks[1][0], last.multiplier[0]].forEach((value, i) =>
      expect(value).to.be.closeTo([-1, 1, 2][i], 1e-5),
    );
  });
});

describe('the errors of a run', () => {
  const cases = [
    ['an unknown option', data, { tolerence: 1 }, InputError, /tolerence.*tolerance/s],
    ['a negative tolerance', data, { tolerance: -1 }, InputError, /tolerance/],
    ['a fractional limit', data, { maxIterations: 1.5 }, InputError, /maxIterations/],
    ['a bad emit', data, { emit: { every: 0 } }, InputError, /emit/],
    ['options that are null', data, null, InputError, /options/],
    ['a start of the wrong size', data, { start: [1, 2] }, InputError, /2 values.*30/],
    ['a start with NaN', data, { start: Array(30).fill(NaN) }, InputError, /start\[0\]/],
    ['a short b', { ...data, b: [1, 2] }, {}, InputError, /b has 2 values.*20/],
    ['NaN in b', { ...data, b: data.b.with(3, NaN) }, {}, InputError, /b\[3\]/],
    ['a missing lambda', { A: data.A, b: data.b }, {}, InputError, /lambda/],
    ['no data', undefined, {}, InputError, /A/],
    ['a misspelt algorithm', data, { algorithm: 'fsita' }, PluginError, /fsita.*fista/],
  ];
  for (const [what, inputs, options, Type, message] of cases) {
    it(`refuses ${what}, down the error channel`, async () => {
      const pipeline = lasso(inputs, options);
      await expectFailure(collect(pipeline), Type, message);
      await expectFailure(pipeline.solve(), Type, message);
      await expectFailure(pipeline[Symbol.asyncIterator]().next(), Type, message);
      expect(() => pipeline.solveSync()).to.throw(Type, message);
    });
  }

  it('names what an algorithm needs, and those that would do', async () => {
    const problem = {
      smooth: { use: 'least-squares', b: data.b },
      composite: [{ fn: 'l1', operator: 'difference' }],
    };
    await expectFailure(minimize(problem, FISTA).solve(), PluginError, /fista.*would do.*admm/s);
  });

  it('gives the iteration at which a prox returned NaN, and frees the memory', async () => {
    const probe = probedLasso(data, {
      around: (work, { out, calls }) => (calls < 5 ? work() : void out.fill(NaN)),
    });
    const error = await expectFailure(
      minimize(probe.problem, { algorithm: fista({ step: 'fixed' }) }).solve(),
      DivergenceError,
      /iteration 5/,
    );
    expect(error.iteration).to.equal(5);
    expect(probe.isFreed()).to.equal(true);
  });

  it("passes on a stage's own error, and frees the memory", async () => {
    const probe = probedLasso(data);
    const algorithm = fista.derive('throwing', {
      after: {
        descent: stage(() => {
          throw new RangeError('mine');
        }),
      },
    });
    await expectFailure(minimize(probe.problem, { algorithm }).solve(), RangeError, /^mine$/);
    expect(probe.isFreed()).to.equal(true);
    expect(() => minimize(probe.problem, { algorithm }).solveSync()).to.throw(RangeError);
    expect(probe.isFreed()).to.equal(true);
  });
});
