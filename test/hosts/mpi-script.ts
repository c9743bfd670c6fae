// A user's script. Its first argument names what it does, and each rank writes its result to result.RANK.json.
import { writeFileSync } from 'node:fs';
import { lastValueFrom, take, tap } from 'rxjs';
import { mpi, npyMatrix } from '../../hosts/mpi/index.js';
import { minimize } from '../../index.js';
import { collect, ENDLESS } from '../core/support.js';
import { A, CASES, consensus, iterates, jacobi, lassoProblem, sabotaged, SHORT } from './parallel-cases.js';

const world = await mpi();
const { rank, size } = world;
const last = rank === size - 1;
const endless = (options) =>
  minimize(lassoProblem, { ...ENDLESS, algorithm: jacobi, executor: world, ...options });

const scenarios = {
  async iterates() {
    const results = {};
    for (const [name, [problem, algorithm]] of Object.entries(CASES))
      results[name] = await iterates({ ...problem, A: npyMatrix('A.npy') }, algorithm, world, SHORT);
    return results;
  },

  async ownParts() {
    const columns = A.map((row) => (rank === 0 ? row.slice(0, 14) : row.slice(14)));
    const rows = rank === 0 ? A.slice(0, 13) : A.slice(13);
    return [
      await iterates({ ...lassoProblem, A: world.own(columns) }, jacobi, world, SHORT),
      await iterates({ ...lassoProblem, A: world.own(rows) }, consensus, world, SHORT),
    ];
  },

  /** Only the last rank wants each run to end. */
  async stopping() {
    const signalled = await endless({ signal: last ? AbortSignal.abort() : undefined }).solve();
    const timed = await endless({ timeLimitMs: last ? 0 : Infinity }).solve();
    const left = await lastValueFrom(endless().pipe(take(last ? 2 : Infinity)));
    const next = await endless({ maxIterations: 2 }).solve();
    return [signalled, timed, left, next].map(({ status }) => status);
  },

  /** A script that swallows the error must not leave the others waiting. */
  fault: (fault) =>
    minimize(sabotaged(size - 1, fault), { ...ENDLESS, executor: world })
      .solve()
      .catch(() => new Promise((resolve) => setTimeout(resolve, 1e9))),

  async leaveEarly(how) {
    if (last && how === 'throw') throw new Error('before the solve');
    if (!last) await endless().solve();
  },

  async resume(killAt) {
    const executor = world.resumable('run', { every: 3 });
    const kill = ({ iteration }) =>
      last && iteration === Number(killAt) && process.kill(process.pid, 'SIGKILL');
    const events = await collect(endless({ executor, maxIterations: 12 }).pipe(tap(kill)));
    return { first: events[0].iteration, x: [...events.at(-1).x] };
  },
};

const [name, argument] = process.argv.slice(2);
writeFileSync(`result.${rank}.json`, JSON.stringify((await scenarios[name](argument)) ?? null));
