import { expect } from 'chai';
import { firstValueFrom, of, tap } from 'rxjs';
import { threads } from '../../hosts/threads/index.js';
import { crossValidate, InputError, minimize, relaxed } from '../../index.js';
import { collect, ENDLESS, exactly, finals, until, untimed, watch } from '../core/support.js';
import {
  A,
  b,
  CASES,
  consensus,
  expectSameIterates,
  iterates,
  jacobi,
  lassoProblem,
} from './parallel-cases.js';

const failure = (pipeline) =>
  pipeline.solve().then(
    () => expect.fail('It was solved.'),
    (error) => error,
  );
const codes = ({ warnings }) => warnings.map(({ code }) => code);

function sparseOf(rows) {
  const entries = rows
    .flatMap((row, i) => row.map((value, j) => [i, j, value]))
    .filter(([i, j]) => (i + 2 * j) % 3);
  const [row, col, data] = [0, 1, 2].map((k) => entries.map((entry) => entry[k]));
  return { format: 'coo', shape: [rows.length, rows[0].length], row, col, data };
}

describe('threads', function () {
  this.timeout(120_000);
  const executor = threads(3);
  after(() => executor.terminate());

  const transposed = A[0].flatMap((_, j) => A.map((row) => row[j]));
  const blocks = [0, 10, 17, 21].map((start, k, starts) => ({
    fn: 'l1',
    operator: A.map((row) => row.slice(start, starts[k + 1])),
  }));
  const cases = {
    ...CASES,
    'sparse columns': [{ ...lassoProblem, A: sparseOf(A) }, jacobi],
    'sparse rows': [{ ...lassoProblem, A: sparseOf(A) }, consensus],
    'a column-major matrix': [
      { ...lassoProblem, A: { data: transposed, shape: [20, 30], order: 'F' } },
      consensus,
    ],
    'a variant of consensus ADMM': [lassoProblem, relaxed(consensus)],
    'the default partition': [lassoProblem, 'parallel-splitting-1'],
    'fewer blocks than threads': [lassoProblem, { ...consensus, partition: 2 }],
    'an intercept': [
      { ...lassoProblem, intercept: true },
      { ...jacobi, partition: [3, 11, 7, 10] },
    ],
    'explicit blocks': [{ blocks, rhs: b }, undefined],
    'FISTA on a composite problem': [{ smooth: { use: 'least-squares', A, b }, regularizer: 'l1' }, 'fista'],
    'linearized ADMM': [lassoProblem, 'linearized-admm'],
  };
  for (const [name, [problem, algorithm]] of Object.entries(cases)) {
    it(`makes the serial iterates: ${name}`, async () => {
      expectSameIterates(await iterates(problem, algorithm, executor), await iterates(problem, algorithm));
      expect(
        codes(await minimize(problem, { algorithm, executor, maxIterations: 1 }).solve()),
      ).not.to.include('one-thread');
    });
  }

  it('converges to the certified optimum, in runs that are started at once', async () => {
    const { objective } = minimize(lassoProblem, { tolerance: 1e-12 }).solveSync();
    const runs = [jacobi, consensus, 'fista'].map((algorithm) =>
      minimize(lassoProblem, { algorithm, executor }).solve(),
    );
    for (const last of await Promise.all(runs)) {
      expect(last.status).to.equal('converged');
      expect(last.objective).to.be.closeTo(objective, 1e-6 * objective);
    }
  });

  it('sends messages longer than its buffers', async () => {
    const wide = [1, 2].map((i) => Float64Array.from({ length: 40_000 }, (_, j) => Math.sin(i * j) / 100));
    const run = (where) =>
      iterates({ use: 'lasso', A: wide, b: [1, 2], lambda: 1e-3 }, 'fista', where, { count: 3 });
    expectSameIterates(await run(executor), await run(undefined));
  });

  for (const [reason, data, algorithm] of [
    [/default algorithm is fastest/, {}],
    [/visits its unknowns in turn/, {}, 'coordinate-descent'],
    [/factorise/, {}, 'admm'],
    [/only one block/, {}, { ...jacobi, partition: 1 }],
    [/no one real matrix/, { intercept: true }, 'fista'],
    [/lambda is a live input/, { lambda: of(0.5) }, jacobi],
  ]) {
    it(`runs on one thread, and says why: ${reason.source}`, async () => {
      const { status, warnings } = await minimize(
        { ...lassoProblem, ...data },
        { algorithm, executor },
      ).solve();
      expect([status, warnings.at(-1).code]).to.deep.equal(['converged', 'one-thread']);
      expect(warnings.at(-1).message).to.match(reason);
    });
  }

  it("reports a warning about another thread's block", async () => {
    const algorithm = { ...jacobi, tuning: false, weights: [1e4, 1e4, 1e4, 1] };
    const run = (where) =>
      minimize(CASES['Jacobi proximal ADMM'][0], { algorithm, executor: where, ...exactly(2) }).solve();
    const { warnings } = await run(undefined);
    expect(warnings).to.have.length(1);
    expect((await run(executor)).warnings).to.deep.equal(warnings);
  });

  it('stops on a signal and at a time limit', async () => {
    const controller = new AbortController();
    const signalled = minimize(lassoProblem, { ...ENDLESS, executor, signal: controller.signal });
    expect((await collect(signalled.pipe(tap(() => controller.abort())))).at(-1).status).to.equal('stopped');
    expect((await minimize(lassoProblem, { ...ENDLESS, executor, timeLimitMs: 20 }).solve()).status).to.equal(
      'time-limit',
    );
  });

  it('serves the next run after a subscriber leaves, running or waiting', async () => {
    const [running, waiting] = [0, 1].map(() => watch(minimize(lassoProblem, { ...ENDLESS, executor })));
    const next = firstValueFrom(minimize(lassoProblem, { ...ENDLESS, executor }));
    await until(() => running.events.length > 0);
    for (const { subscription } of [waiting, running]) subscription.unsubscribe();
    expect([(await next).iteration, waiting.events]).to.deep.equal([1, []]);
  });

  it('names a bad entry by its place in the whole matrix, and refuses bad options', async () => {
    const bad = A.map((row, i) => row.map((value, j) => (i === 17 && j === 25 ? NaN : value)));
    for (const [data, algorithm, message] of [
      [{ A: bad }, jacobi, 'NaN at row 17, column 25'],
      [{ A: sparseOf(bad) }, consensus, 'NaN at row 17, column 25'],
      [{ b: [1] }, jacobi, 'b has 1'],
      [{}, { ...jacobi, partition: [1, 2] }, 'add up to 3'],
      [{}, { ...jacobi, partition: 'many' }, 'partition'],
    ]) {
      const error = await failure(minimize({ ...lassoProblem, ...data }, { algorithm, executor }));
      expect(error).to.be.instanceOf(InputError);
      expect(error.message).to.contain(message);
    }
    expect(() => threads(0)).to.throw(InputError, 'count');
  });

  for (const algorithm of [jacobi, consensus]) {
    it(`resumes ${algorithm.use} to identical iterates, and elsewhere as a warm start`, async () => {
      const saved = [];
      const options = { algorithm, executor, ...exactly(30) };
      const checkpoint = { every: 10, save: (bytes) => saved.push(bytes) };
      const whole = await minimize(lassoProblem, { ...options, checkpoint }).solve();
      const resumed = await collect(minimize(lassoProblem, { ...options, resume: saved[0] }));
      expect([saved.length, resumed[0].iteration]).to.deep.equal([3, 11]);
      expect(untimed(resumed.at(-1))).to.deep.equal(untimed(whole));

      const serial = { ...options, executor: undefined, checkpoint, resume: saved[0] };
      expect(codes(await minimize(lassoProblem, serial).solve())).to.deep.equal(['warm-start']);
      expect(codes(await minimize(lassoProblem, { ...options, resume: saved.at(-1) }).solve())).to.deep.equal(
        ['warm-start'],
      );
      const other = await failure(minimize({ ...lassoProblem, lambda: 1 }, { ...options, resume: saved[0] }));
      expect(other.message).to.contain('another problem');
    });
  }

  describe('in cross-validation', () => {
    const data = { A, b, intercept: true, folds: 4, count: 5 };

    it('gives the serial result, and only one final event', async () => {
      const events = await collect(crossValidate(data, { executor }));
      const { counts, ...serial } = untimed(await crossValidate(data).solve());
      const [{ counts: pooled, ...last }, ...more] = finals(events).map(untimed);
      expect([last, more]).to.deep.equal([serial, []]);
      // Each job rounds its own fractions of products up.
      for (const call in counts) expect(pooled[call] - counts[call]).to.be.within(0, data.folds);
      expect(new Set(events.map(({ fold }) => fold))).to.include(3);
    });

    it('chooses no λ when it is stopped', async () => {
      const last = await crossValidate(data, { executor, signal: AbortSignal.abort() }).solve();
      expect(last).to.include({ status: 'stopped' }).and.to.have.property('fold');
    });

    it('refuses a fold that does not exist, and errors of the wrong shape', async () => {
      expect((await failure(crossValidate({ ...data, onlyFold: 4 }))).message).to.contain('below 4');
      expect((await failure(crossValidate({ ...data, foldErrors: [[1]] }))).message).to.contain(
        '4 lists of 5',
      );
    });
  });
});
