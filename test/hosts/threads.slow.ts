// What needs threads or processes of its own.
import { spawnSync } from 'node:child_process';
import { expect } from 'chai';
import { BehaviorSubject } from 'rxjs';
import { spawnInNode } from '../../hosts/thread.js';
import { threads } from '../../hosts/threads/index.js';
import { minimize } from '../../index.js';
import { ENDLESS, exactly, sleep, until, watch } from '../core/support.js';
import { CASES, expectSameIterates, iterates, jacobi, lassoProblem, sabotaged } from './parallel-cases.js';

const failure = (pipeline) =>
  pipeline.solve().then(
    () => expect.fail('It was solved.'),
    (error) => error,
  );

describe('a pool of threads', () => {
  const worker = () => spawnInNode('./threads-worker.ts', import.meta.url);
  const executor = threads(2, { worker });
  after(() => executor.terminate());

  for (const count of [1, 2]) {
    it(`makes the serial iterates with ${count}`, async () => {
      const pool = count === 2 ? executor : threads(count);
      for (const [problem, algorithm] of Object.values(CASES))
        expectSameIterates(await iterates(problem, algorithm, pool), await iterates(problem, algorithm));
    });
  }

  for (const [rank, fault, message] of [
    [0, 'throw', /^sabotage$/],
    [1, 'throw', /^sabotage$/],
    [1, 'exit', /died/],
  ]) {
    it(`ends the run when thread ${rank} meets with '${fault}', and serves the next`, async () => {
      expect((await failure(minimize(sabotaged(rank, fault), { ...ENDLESS, executor }))).message).to.match(
        message,
      );
      expect((await minimize(lassoProblem, { algorithm: jacobi, executor }).solve()).status).to.equal(
        'converged',
      );
    });
  }

  it('holds a paused run, and meanwhile serves others', async () => {
    const pause = new BehaviorSubject(true);
    const options = { algorithm: jacobi, executor, ...exactly(20) };
    const paused = watch(minimize(lassoProblem, { ...options, pause }));
    const { x } = await minimize(lassoProblem, options).solve();
    expect(paused.events).to.deep.equal([]);
    pause.next(false);
    for (let waited = 0; waited < 600 && !paused.completed; waited++) await sleep(100);
    expect(paused.events.at(-1).x).to.deep.equal(x);
  });

  it('ends running and waiting runs when it is terminated', async () => {
    const runs = [0, 1].map(() => watch(minimize(lassoProblem, { ...ENDLESS, executor })));
    await until(() => runs[0].events.length > 0);
    executor.terminate();
    for (const { error } of runs) expect(error.message).to.contain('terminated');
  });

  it('lets Node end, after a finished run and a cancelled one', () => {
    const script = `
      import { firstValueFrom } from 'rxjs';
      import { lasso } from './index.ts';
      import { threads } from './hosts/threads/index.ts';
      const options = { algorithm: 'fista', executor: threads(2), maxIterations: Infinity };
      const data = { A: [[1, 0], [0, 2]], b: [3, 0.1], lambda: 1 };
      console.log((await lasso(data, options).solve()).status);
      await firstValueFrom(lasso(data, { ...options, stop: { use: 'any', rules: [] } }));`;
    const flags = ['--import', 'tsx', '--input-type=module', '-e', script];
    const { status, stdout, stderr } = spawnSync(process.execPath, flags, {
      encoding: 'utf8',
      timeout: 120_000,
    });
    expect([status, stdout], stderr).to.deep.equal([0, 'converged\n']);
  });
});
