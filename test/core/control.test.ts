import { expect } from 'chai';
import { BehaviorSubject, concatMap, delay, filter, NEVER, of, Subject, take, tap } from 'rxjs';
import { asynchronous, inertial, InputError, lasso, minimize, PluginError, stage } from '../../index.js';
import { fista } from '../../algorithms/index.js';
import {
  collect,
  ENDLESS,
  exactly,
  expectFailure,
  probedLasso,
  regression,
  sleep,
  until,
  untimed,
  watch,
} from './support.js';

const data = regression();
const FORTY = { algorithm: 'fista', ...exactly(40) };
const straight = untimed(lasso(data, FORTY).solveSync());

describe('pausing', () => {
  it('holds the run at that very iteration, and changes nothing', async () => {
    const pause = new Subject();
    const run = watch(
      lasso(data, { ...FORTY, pause }).pipe(tap(({ iteration }) => pause.next(iteration === 10))),
    );
    await until(() => run.events.length >= 10);
    await sleep(15);
    expect(run.events).to.have.length(10);
    pause.next(false);
    await until(() => run.completed);
    expect(untimed(run.events.at(-1))).to.deep.equal(straight);
    expect(pause.observed).to.equal(false);
  });

  it('may begin paused, and does not count that time against the limit', async () => {
    const pause = new BehaviorSubject(true);
    const run = watch(lasso(data, { ...FORTY, pause }));
    const began = performance.now();
    await sleep(30);
    expect(run.events).to.have.length(0);
    const heldMs = performance.now() - began;
    pause.next(false);
    await until(() => run.completed);
    expect(run.events.at(-1).elapsedMs).to.be.at.most(performance.now() - began - heldMs);
  });

  it('takes up the latest value of a live input afterwards', async () => {
    const [pause, lambda] = [new BehaviorSubject(true), new BehaviorSubject(9)];
    const last = lasso({ ...data, lambda }, { ...FORTY, pause }).solve();
    await sleep(5);
    lambda.next(data.lambda);
    lambda.complete();
    pause.next(false);
    expect(untimed(await last)).to.deep.equal(straight);
  });
});

describe('an AbortSignal', () => {
  it('ends the run as stopped, with the iterate that it had reached', async () => {
    const controller = new AbortController();
    const events = await collect(
      lasso(data, { ...ENDLESS, signal: controller.signal }).pipe(
        tap(({ iteration }) => iteration === 40 && controller.abort()),
      ),
    );
    expect(events.at(-1)).to.deep.include({ status: 'stopped', iteration: 40, x: straight.x });
  });

  it('gives one event at the start when it was aborted already', async () => {
    const pipeline = lasso(data, { signal: AbortSignal.abort() });
    for (const last of [await pipeline.solve(), pipeline.solveSync()])
      expect(last).to.include({ status: 'stopped', iteration: 0 });
  });

  it('ends a paused run, an idle one, and one with frames waiting', async () => {
    for (const [lambda, options, statuses] of [
      [1, { pause: of(true) }, ['stopped']],
      [new BehaviorSubject(1), {}, ['converged']],
      [of(1, 2, 3), { ...ENDLESS, live: 'each' }, ['stopped']],
    ]) {
      const controller = new AbortController();
      const run = watch(lasso({ ...data, lambda }, { ...options, emit: 'last', signal: controller.signal }));
      await (statuses[0] === 'converged' ? until(() => run.events.length > 0) : sleep(10));
      controller.abort();
      await until(() => run.completed);
      expect(run.events.map(({ status }) => status)).to.deep.equal(statuses);
    }
  });

  it('makes solve() say why there is no event when a live input never had a value', () =>
    expectFailure(
      lasso({ ...data, lambda: NEVER }, { signal: AbortSignal.abort() }).solve(),
      InputError,
      /live input/,
    ));
});

describe('for await', () => {
  it('gives every event, and holds the solver while the reader is busy', async () => {
    const probe = probedLasso(data);
    const iterations = [];
    for await (const { iteration, counts } of minimize(probe.problem, {
      algorithm: 'fista',
      ...exactly(6),
    })) {
      await sleep(3);
      expect(probe.calls).to.equal(counts.prox);
      iterations.push(iteration);
    }
    expect(iterations).to.deep.equal([1, 2, 3, 4, 5, 6]);
  });

  it('frees the run when the reader leaves', async () => {
    const probe = probedLasso(data);
    for await (const { iteration } of minimize(probe.problem, ENDLESS)) if (iteration === 3) break;
    await sleep(1);
    expect(probe.isFreed()).to.equal(true);
  });

  it("obeys the user's pause too", async () => {
    const pause = new BehaviorSubject(true);
    const reader = lasso(data, { ...FORTY, pause })[Symbol.asyncIterator]();
    const first = reader.next();
    expect(await Promise.race([first, sleep(15)])).to.equal(undefined);
    pause.next(false);
    expect((await first).value.iteration).to.equal(1);
    await reader.return();
  });
});

describe('asynchronous plugins', () => {
  const declared = { asynchronous: true };
  const later = (work) => new Promise((resolve) => setImmediate(resolve)).then(work);
  const withStage = (added) => fista.derive('waiting', { after: { descent: added } });

  for (const algorithm of ['fista', 'forward-backward', 'admm', inertial('admm'), 'chambolle-pock']) {
    it(`gives the iterates of the synchronous prox under ${algorithm.use ?? algorithm}`, async () => {
      const options = { algorithm, ...exactly(15) };
      const waiting = probedLasso(data, { around: later, properties: declared });
      const last = await minimize(waiting.problem, options).solve();
      expect(untimed(last)).to.deep.equal(untimed(minimize(probedLasso(data).problem, options).solveSync()));
    });
  }

  it('is refused by solveSync before it starts, through whatever wraps it', () => {
    const probe = probedLasso(data, { around: later, properties: declared });
    const problem = {
      ...probe.problem,
      regularizer: { use: 'scale', fn: probe.problem.regularizer, factor: 2 },
    };
    expect(minimize(problem).describe().asynchronous).to.equal(true);
    expect(() => minimize(problem).solveSync()).to.throw(PluginError, /solveSync/);
    expect(probe.calls).to.equal(0);
    expect(() => lasso(data, { algorithm: withStage(asynchronous(delay(0))) }).solveSync()).to.throw(
      PluginError,
      /solveSync/,
    );
  });

  it('runs a declared stage', async () => {
    const algorithm = withStage(asynchronous(concatMap((state) => later(() => state))));
    expect(untimed(await lasso(data, { ...FORTY, algorithm }).solve())).to.deep.equal(straight);
  });

  it('refuses what waits without saying so, instead of hanging', async () => {
    await expectFailure(
      minimize(probedLasso(data, { around: async (work) => work() }).problem).solve(),
      PluginError,
      /probed.*asynchronous/,
    );
    for (const added of [delay(0), filter(() => false), stage(async () => undefined)])
      await expectFailure(
        lasso(data, { algorithm: withStage(added) }).solve(),
        PluginError,
        /asynchronous\(\)/,
      );
    await expectFailure(lasso(data, { algorithm: withStage(take(2)) }).solve(), PluginError, /completed/);
  });

  it('passes on a rejection, and frees the memory', async () => {
    const probe = probedLasso(data, {
      around: () => Promise.reject(new RangeError('mine')),
      properties: declared,
    });
    await expectFailure(minimize(probe.problem).solve(), RangeError, /mine/);
    expect(probe.isFreed()).to.equal(true);
  });

  it('cannot touch a later run when it is cancelled while waiting', async () => {
    let finish;
    const probe = probedLasso(data, {
      around: (_, { out }) => new Promise((resolve) => (finish = () => resolve(void out.fill(NaN)))),
      properties: declared,
    });
    const cancelled = watch(minimize(probe.problem, FORTY));
    await until(() => finish);
    cancelled.subscription.unsubscribe();
    expect(probe.isFreed()).to.equal(true);
    let last;
    for await (last of lasso(data, FORTY)) if (last.iteration === 5) finish();
    expect(untimed(last)).to.deep.equal(straight);
    expect([probe.calls, cancelled.events, cancelled.error]).to.deep.equal([1, [], undefined]);
  });

  it('follows a live input and a signal that come while it waits', async () => {
    const [lambda, controller] = [new BehaviorSubject(1), new AbortController()];
    const around = (work, { calls }) =>
      later(() => {
        if (calls === 5) lambda.next(2);
        if (calls === 12) controller.abort();
        work();
      });
    const { problem } = probedLasso({ ...data, lambda }, { around, properties: declared });
    expect(await minimize(problem, { ...ENDLESS, signal: controller.signal }).solve()).to.include({
      revision: 1,
      status: 'stopped',
    });
  });
});
