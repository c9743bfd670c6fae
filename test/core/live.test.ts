import { expect } from 'chai';
import { BehaviorSubject, EMPTY, from, NEVER, of, range, map, Subject, throwError } from 'rxjs';
import { defineOperator, defineProx, InputError, lasso, minimize } from '../../index.js';
import { l1 } from '../../plugins/index.js';
import {
  collect,
  ENDLESS,
  expectFailure,
  finals,
  regression,
  shrink,
  sleep,
  until,
  watch,
} from './support.js';

const data = regression();
const EACH = { live: 'each', emit: 'last' };

function expectSolves(event, inputs) {
  const { objective } = lasso(inputs, { tolerance: 1e-12 }).solveSync();
  expect(event.status).to.equal('converged');
  expect(event.objective).to.be.closeTo(objective, 1e-6 * objective);
}

describe('live inputs', () => {
  for (const algorithm of [undefined, 'fista', 'admm', 'chambolle-pock']) {
    it(`solves each value in turn with ${algorithm ?? 'the default algorithm'}, with no stale bound or screening`, async () => {
      const lambdas = [100, 5, 0.2, 0.21, 8];
      const events = await collect(lasso({ ...data, lambda: from(lambdas) }, { ...EACH, algorithm }));
      expect(events.map(({ revision }) => revision)).to.deep.equal([0, 1, 2, 3, 4]);
      events.forEach((event, i) => expectSolves(event, { ...data, lambda: lambdas[i] }));
    });
  }

  it('goes on from the current iterate', async () => {
    const [, second] = await collect(
      lasso({ ...data, lambda: of(0.5, 0.5) }, { ...EACH, algorithm: 'fista' }),
    );
    const [cold, warm] = await collect(
      lasso({ ...data, lambda: of(0.5, 0.501) }, { ...EACH, algorithm: 'fista' }),
    );
    expect(second.iteration).to.be.below(cold.iteration / 10);
    expect(warm.iteration).to.be.below(cold.iteration);
  });

  it('drops the values that come too fast, and never the last', async () => {
    const events = await collect(lasso({ ...data, lambda: of(3, 2, 1) }, { emit: 'last' }));
    expect(events).to.have.length(1);
    expectSolves(events[0], { ...data, lambda: 1 });
  });

  it('redirects a run at once', async () => {
    const lambda = new BehaviorSubject(1);
    const run = watch(lasso({ ...data, lambda }, ENDLESS));
    const steering = lasso({ ...data, lambda }, ENDLESS).subscribe(({ iteration, revision }) => {
      if (revision === 0 && iteration === 5) lambda.next(2);
      if (revision === 0 && iteration > 5) run.error = new Error('went on with the old value');
    });
    await until(() => run.events.at(-1)?.revision === 1);
    steering.unsubscribe();
    run.subscription.unsubscribe();
    expect(run.error).to.equal(undefined);
    expect(finals(run.events)).to.deep.equal([]);
    expect(lambda.observed).to.equal(false);
  });

  it('waits for a first value, idles between values, and completes with its inputs', async () => {
    const [lambda, b] = [new Subject(), new Subject()];
    const run = watch(lasso({ A: data.A, b, lambda }, { emit: 'last' }));
    lambda.next(1);
    await sleep(10);
    expect(run.events).to.have.length(0);
    b.next(data.b);
    b.complete();
    await until(() => run.events.length === 1);
    await sleep(10);
    expect(run.completed).to.equal(false);
    lambda.next(2);
    lambda.complete();
    await until(() => run.completed);
    expectSolves(run.events[1], { ...data, lambda: 2 });
  });

  it('applies limits and emit to each revision', async () => {
    const events = await collect(
      lasso(
        { ...data, lambda: of(1, 2) },
        { live: 'each', algorithm: 'fista', maxIterations: 3, emit: { every: 2 } },
      ),
    );
    expect(
      events.map(({ revision, iteration, status }) => `${revision} ${iteration} ${status}`),
    ).to.deep.equal(['0 2 running', '0 3 max-iterations', '1 2 running', '1 3 max-iterations']);
  });

  it('copies a frame whose buffer is then refilled', async () => {
    const buffer = new Float64Array(20);
    const b = range(1, 3).pipe(map((level) => buffer.fill(level)));
    const events = await collect(lasso({ ...data, b }, EACH));
    events.forEach((event, i) => expectSolves(event, { ...data, b: Array(20).fill(i + 1) }));
  });

  it('finds them inside specs and lists, and takes one used twice as one', async () => {
    const weight = of(1, 2);
    const smooth = { use: 'least-squares', b: [10] };
    const problems = [
      { smooth, regularizer: l1({ weight }), composite: [{ fn: { use: 'l1', weight } }] },
      { inclusion: [smooth, { use: 'scale', fn: l1({ weight }), factor: 2 }] },
    ];
    for (const problem of problems) {
      const events = await collect(minimize(problem, { ...EACH, tolerance: 1e-10 }));
      expect(events.map(({ x }) => Number(x[0].toFixed(3)))).to.deep.equal([8, 6]);
    }
  });

  it('finds one in a list that begins with a bare helper', async () => {
    const problem = { inclusion: [l1, { use: 'least-squares', b: of([10], [5]) }] };
    const events = await collect(minimize(problem, { ...EACH, tolerance: 1e-10 }));
    expect(events.map(({ x }) => Number(x[0].toFixed(3)))).to.deep.equal([9, 4]);
  });

  it('starts afresh when the size changes', async () => {
    const b = of([3, -3], [3, 0, 5]);
    const events = await collect(minimize({ smooth: { use: 'least-squares', b }, regularizer: 'l1' }, EACH));
    expect(events.map(({ x }) => Array.from(x, Math.round))).to.deep.equal([
      [2, -2],
      [2, 0, 4],
    ]);
  });

  for (const [what, inputs, message] of [
    ['a negative weight', { lambda: of(1, -1) }, /lambda/],
    ["a slider's string", { lambda: of(1, '2') }, /lambda/],
    ['undefined', { lambda: of(1, undefined) }, /lambda/],
    ['NaN in the data', { b: of(data.b, data.b.with(2, NaN)) }, /b\[2\]/],
    ['data of another size', { b: of(data.b, [1, 2]) }, /b has 2 values.*20/],
    ['an input without a value', { lambda: EMPTY }, /lambda completed without/],
  ]) {
    it(`refuses ${what}`, () =>
      expectFailure(collect(lasso({ ...data, ...inputs }, EACH)), InputError, message));
  }

  it("passes on an input's own error", () =>
    expectFailure(
      lasso({ ...data, lambda: throwError(() => new RangeError('mine')) }).solve(),
      RangeError,
      /mine/,
    ));

  it('is refused by solveSync, and by describe until it has a value', () => {
    expect(() => lasso({ ...data, lambda: of(1) }).solveSync()).to.throw(InputError, /lambda/);
    expect(() => lasso({ ...data, lambda: NEVER }).describe()).to.throw(InputError, /BehaviorSubject/);
    expect(lasso({ ...data, lambda: new BehaviorSubject(1) }).describe().form).to.equal('composite');
  });

  it('keeps operators and factorisations across revisions', async () => {
    let [operators, factorisations] = [0, 0];
    const counted = defineOperator({
      name: 'counted',
      create: (_, context) => (operators++, context.operator(data.A, null)),
    });
    const factored = defineProx({
      name: 'factored',
      create({ weight, matrix }, context) {
        context.keep(['factor', matrix], () => factorisations++);
        return { value: () => 0, prox: (out, x, step) => shrink(out, x, weight * step) };
      },
    });
    const problem = {
      smooth: { use: 'least-squares', A: counted(), b: data.b },
      regularizer: factored({ weight: of(1, 2, 3, 4), matrix: data.A }),
    };
    expect(await collect(minimize(problem, { ...EACH, algorithm: 'admm', maxIterations: 5 }))).to.have.length(
      4,
    );
    expect([operators, factorisations]).to.deep.equal([1, 1]);
  });

  for (const algorithm of ['fista', 'admm']) {
    it(`keeps its memory flat over many revisions of ${algorithm}, even of the matrix`, async () => {
      const free = [];
      const gauge = defineProx({
        name: 'gauge',
        create: (_, context) => (free.push(context.workspace.freeBytes), context.term('l1')),
      });
      const A = range(1, 100).pipe(map((k) => data.A.map((row) => row.map((a) => k * a))));
      const problem = { smooth: { use: 'least-squares', A, b: data.b }, regularizer: gauge };
      await minimize(problem, { ...EACH, algorithm, maxIterations: 3 }).solve();
      expect(free).to.have.length(100);
      expect(free[99]).to.equal(free[10]);
    });
  }
});
