import { expect } from 'chai';
import { inEmptyFolder, pathTo, proxflow, refusal, succeeds, write, writeHardLasso } from '../cli/support.js';

describe('proxflow --threads', () => {
  inEmptyFolder();
  beforeEach(() => writeHardLasso());
  const LASSO = 'lasso A.npy b.npy --no-intercept --json';

  it('solves with the plugins of --plugin, and resumes from a checkpoint', async () => {
    const problem = {
      smooth: { use: 'least-squares', A: { file: 'A.npy' }, b: { file: 'b.npy' } },
      regularizer: { use: 'clip', bound: 0.05 },
    };
    write({ 'problem.json': JSON.stringify({ version: 1, problem }) });
    const plugin = ['--plugin', pathTo('../hosts/worker-plugins.ts')];
    const run = (flags) => proxflow(`run problem.json --algorithm fista --json ${flags}`, plugin);
    const serial = JSON.parse((await run('--max-iterations 20')).out);
    await run('--max-iterations 10 --threads 2 --checkpoint run');
    const { out, err } = await run('--max-iterations 20 --threads 2 --checkpoint run');
    expect(err).to.contain('Resuming from iteration 10');
    expect(JSON.parse(out).warnings).to.deep.equal([]);
    expect(JSON.parse(out).objective).to.be.closeTo(serial.objective, 1e-10);
  });

  it('cross-validates as one thread does', async () => {
    const lambdaWith = async (flags) => JSON.parse((await succeeds(`${LASSO} --cv 3 ${flags}`)).out).lambda;
    expect(await lambdaWith('--threads 2')).to.equal(await lambdaWith(''));
  });

  it('refuses no threads, and threads with MPI', async () => {
    expect(await refusal(`${LASSO} --lambda 1 --threads 0`)).to.contain('≥ 1');
    expect(await refusal(`${LASSO} --lambda 1 --threads 2 --mpi`)).to.contain('cannot be used with');
  });
});
