// The command as a real process: signals, pipes and exit codes.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, openSync, readFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { expect } from 'chai';
import { inEmptyFolder, pathTo, read, TABLE, write, writeHardLasso } from './support.js';

const NODE_ARGS = ['--import', import.meta.resolve('tsx'), pathTo('../../cli/main.ts')];
const ENDLESS =
  'lasso A.npy b.npy --lambda 0.01 --no-intercept --algorithm fista --stop {"use":"any","rules":[]} --max-iterations 1e9';

function start(line, stdin = 'pipe') {
  const child = spawn(process.execPath, [...NODE_ARGS, ...line.split(' ')], {
    stdio: [stdin, 'pipe', 'pipe'],
    env: { ...process.env, TSX_TSCONFIG_PATH: pathTo('../../tsconfig.json') },
    timeout: 60_000,
    killSignal: 'SIGKILL',
  });
  const text = { out: '', err: '' };
  child.stdout.on('data', (chunk) => (text.out += chunk));
  child.stderr.on('data', (chunk) => (text.err += chunk));
  return { child, ended: once(child, 'close').then(([code]) => ({ code, ...text })) };
}

describe('the proxflow process', () => {
  inEmptyFolder();

  it('solves a table from a pipe, with no bar where there is no terminal', async () => {
    const { child, ended } = start('lasso - --target price --lambda 1 --json');
    child.stdin.end(TABLE);
    const { code, out, err } = await ended;
    expect([code, err, JSON.parse(out).objective]).to.deep.equal([0, '', 4.53125]);
  });

  it('will not write over the file behind standard input', async () => {
    write({ 't.csv': TABLE });
    const { code, err } = await start('lasso - --lambda 1 --out t.csv', openSync('t.csv', 'r')).ended;
    expect([code, readFileSync('t.csv', 'utf8')]).to.deep.equal([1, TABLE]);
    expect(err).to.contain('is an input');
  });

  for (const signal of ['SIGINT', 'SIGTERM']) {
    it(`writes what it has reached on ${signal}`, async () => {
      writeHardLasso();
      const { child, ended } = start(`${ENDLESS} --events --every 1000 --out x.npy`);
      await once(child.stdout, 'data');
      child.kill(signal);
      const { code, out } = await ended;
      const last = JSON.parse(out.trimEnd().split('\n').at(-1));
      expect([code, last.status]).to.deep.equal([2, 'stopped']);
      expect((await read('x.npy')).array.data.filter(Boolean)).to.have.length(last.nonzeros);
    });
  }

  it('resumes a run that was killed', async () => {
    writeHardLasso();
    const { child, ended } = start(`${ENDLESS} --checkpoint run.bin --checkpoint-every 0.01`);
    while (!existsSync('run.bin') && child.exitCode === null && !child.killed) await setTimeout(20);
    child.kill('SIGKILL');
    await ended;
    const { out, err } = await start(`${ENDLESS} --checkpoint run.bin --time-limit 0 --json`).ended;
    const reached = Number(/from iteration (\d+)/.exec(err)[1]);
    expect(reached).to.be.above(0);
    expect(JSON.parse(out).iteration).to.be.within(reached, reached + 1);
  });

  it('finishes quietly when its reader leaves', async () => {
    writeHardLasso();
    const { child, ended } = start(
      'lasso A.npy b.npy --lambda 0.01 --no-intercept --algorithm fista --events -o x.npy',
    );
    child.stdout.destroy();
    expect(await ended).to.include({ code: 0, err: '' });
    expect(existsSync('x.npy')).to.equal(true);
  });

  it('races every algorithm that applies to the same optimum', async () => {
    write({ 't.csv': TABLE });
    const { code, out } = await start('compare lasso t.csv --target price --lambda 1 --time-limit 1 --json')
      .ended;
    const converged = JSON.parse(out).filter(({ status }) => status === 'converged');
    expect(code).to.equal(0);
    expect(converged.length).to.be.at.least(6);
    for (const { algorithm, objective } of converged)
      expect(objective, algorithm).to.be.closeTo(4.53125, 1e-5);
  });
});
