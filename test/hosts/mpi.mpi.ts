import { readdirSync, readFileSync, rmSync, truncateSync } from 'node:fs';
import { expect } from 'chai';
import { LAUNCHERS } from '../../bench/mpi-command.js';
import { minimize } from '../../index.js';
import { inEmptyFolder, write } from '../cli/support.js';
import { exactly } from '../core/support.js';
import { mpiexec, npyOf, pathTo } from './mpi-launch.js';
import {
  A,
  CASES,
  consensus,
  expectSameIterates,
  iterates,
  jacobi,
  lassoProblem,
  SHORT,
} from './parallel-cases.js';

const serially = (problem, algorithm) => iterates(problem, algorithm, undefined, SHORT);

for (const launcher of Object.keys(LAUNCHERS)) {
  describe(`a job under ${launcher}`, () => {
    inEmptyFolder();
    const start = (ranks, ...args) => mpiexec(launcher, ranks, [pathTo('mpi-script.ts'), ...args]);

    /** What each rank found. */
    async function resultsOf(ranks, ...args) {
      const { code, out, err } = await start(ranks, ...args);
      expect(code, out + err).to.equal(0);
      return Array.from({ length: ranks }, (_, rank) =>
        JSON.parse(readFileSync(`result.${rank}.json`, 'utf8')),
      );
    }

    for (const ranks of [1, 2, 3]) {
      it(`makes the serial iterates on ${ranks} ranks, with the same bits on each`, async () => {
        write({ 'A.npy': npyOf(A) });
        const [first, ...others] = await resultsOf(ranks, 'iterates');
        for (const [name, serial] of Object.entries(CASES))
          expectSameIterates(first[name], await serially(...serial));
        for (const other of others) expect(other).to.deep.equal(first);
      });
    }

    it("takes each rank's own columns or rows", async () => {
      const [[byColumns, byRows]] = await resultsOf(2, 'ownParts');
      expectSameIterates(byColumns, await serially(lassoProblem, jacobi));
      expectSameIterates(byRows, await serially(lassoProblem, consensus));
    });

    it('stops everywhere when one rank is signalled, runs out of time or unsubscribes', async () => {
      expect(await resultsOf(2, 'stopping')).to.deep.equal([
        ['stopped', 'time-limit', 'stopped', 'max-iterations'],
        ['stopped', 'time-limit', 'running', 'max-iterations'],
      ]);
    });

    for (const [what, args, message] of [
      ['throws', ['fault', 'throw'], /rank 1: RangeError: sabotage/],
      ['exits with code 0', ['fault', 'exit'], /rank 1: it exited with code 0/],
      ['is killed', ['fault', 'kill'], /signal 9|Killed/],
      ['throws before the solve', ['leaveEarly', 'throw'], /rank 1: Error: before the solve/],
      ['never starts the solve', ['leaveEarly'], /rank 1: it exited with code 0/],
    ]) {
      it(`ends when a rank ${what}`, async () => {
        const { code, out, err } = await start(2, ...args);
        expect(code).to.be.above(0);
        expect(out + err).to.match(message);
      });
    }

    it('resumes from the last checkpoint that all ranks completed', async () => {
      expect((await start(2, 'resume', '10')).code).to.be.above(0);
      expect(readdirSync('.')).to.include.members([
        'run.0-of-2.2',
        'run.0-of-2.3',
        'run.1-of-2.2',
        'run.1-of-2.3',
      ]);
      // As if rank 1 had been killed while it wrote the state of iteration 9.
      truncateSync('run.1-of-2.3', 100);
      const [{ first, x }] = await resultsOf(2, 'resume');
      const serial = minimize(lassoProblem, { algorithm: jacobi, ...exactly(12) }).solveSync();
      expect(first).to.equal(7);
      expectSameIterates([x], [[...serial.x]]);
      expect(readdirSync('.').filter((name) => name.startsWith('run.'))).to.have.length(4);

      expect((await start(1, 'resume')).err).to.contain('a job of 2 ranks');
      for (const name of readdirSync('.')) if (name.startsWith('run.1')) rmSync(name);
      expect((await start(2, 'resume')).err).to.contain('complete on all ranks');
    });

    it('loses no page of a heap that cannot grow', async () => {
      const { code, out, err } = await mpiexec(launcher, 1, [pathTo('mpi-cramped.ts')]);
      expect(code, out + err).to.equal(0);
      expect(Number.parseInt(out)).to.be.at.least(0);
    });

    it('says what to install when the library is missing', async () => {
      const env = { PROXFLOW_MPI_LIBRARY: './absent.so' };
      const { code, err } = await mpiexec(launcher, 1, [pathTo('mpi-script.ts')], { env });
      expect(code).to.be.above(0);
      expect(err).to.contain(`Install ${launcher} (on Debian: apt install`);
    });
  });
}
