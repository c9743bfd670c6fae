import { readdirSync } from 'node:fs';
import { expect } from 'chai';
import { basisPursuit } from '../../index.js';
import { writeNpy } from '../../io/index.js';
import { inEmptyFolder, read, write } from '../cli/support.js';
import { mpiexec, npyOf, pathTo } from './mpi-launch.js';
import { A, expectSameIterates } from './parallel-cases.js';

const b = A.map((row) => 2 * row[3] - row[20]);
const algorithm = 'jacobi-proximal-admm';

describe('proxflow --mpi', () => {
  inEmptyFolder();
  beforeEach(() => write({ 'b.npy': writeNpy(Float64Array.from(b)) }));
  const proxflow = (launcher, line) =>
    mpiexec(launcher, 2, [
      pathTo('../../cli/main.ts'),
      ...`${line} --algorithm ${algorithm} --mpi`.split(' '),
    ]);
  const expectAnswer = async (options) =>
    expectSameIterates(
      [[...(await read('x.npy')).array.data]],
      [[...basisPursuit({ A, b }, options).solveSync().x]],
    );

  it('solves from one .npy file, and reports once', async () => {
    write({ 'A.npy': npyOf(A) });
    const { code, out, err } = await proxflow('MPICH', 'basis-pursuit A.npy b.npy --json --out x.npy');
    expect([code, err, JSON.parse(out).status]).to.deep.equal([0, '', 'converged']);
    await expectAnswer({ algorithm });
  });

  it('solves from a file for each rank, saves checkpoints, and gives the code of an unfinished run', async () => {
    write({ 'A.0.npy': npyOf(A.map((row) => row.slice(0, 15))) });
    write({ 'A.1.npy': npyOf(A.map((row) => row.slice(15))) });
    const line = 'basis-pursuit A.{rank}.npy b.npy --max-iterations 15 --checkpoint run --out x.npy';
    const { code, err } = await proxflow('Open MPI', line);
    expect(code, err).to.equal(2);
    expect(readdirSync('.')).to.include.members(['run.0-of-2.1', 'run.1-of-2.1']);
    await expectAnswer({ algorithm, maxIterations: 15 });
  });

  it('fails as a whole when one rank lacks its file', async () => {
    write({ 'A.0.npy': npyOf(A) });
    const { code, out, err } = await proxflow('MPICH', 'basis-pursuit A.{rank}.npy b.npy --json');
    expect([code, out]).to.deep.equal([1, '']);
    expect(err).to.contain('A.1.npy');
  });
});
